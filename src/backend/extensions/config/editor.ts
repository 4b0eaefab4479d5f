import { isAlias, isMap, isScalar } from 'yaml';
import type { Document, Pair, YAMLMap } from 'yaml';
import type { ExtensionInput } from '../../../contracts/extension.ts';
import { AppError, invalid } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { setInDocument } from '../../config/yaml-file.ts';
import type { Secrets } from '../../identity/secrets.ts';
import { assign } from './assign.ts';
import { draftOf } from './draft.ts';
import type { Draft } from './draft.ts';
import { readEntries } from './entries.ts';
import type { Entry } from './entries.ts';
import { isRemote, keyOf } from './spec.ts';
import { ownSecretName, signInSecretName } from './variables.ts';

const SECTION = 'extensions';

/** A whole entry, to stand in place of any other with its key. */
export interface Replacement {
  key: string;
  fields: Record<string, unknown>;
  secrets: Map<string, string>;
  /** Throws to leave the present entry, or its absence, as it is. */
  check(old: Entry | undefined): void;
}

/** Writes entries to `config.yaml` and their values to the secrets. */
export class EntryEditor {
  readonly #config: Config;
  readonly #secrets: Secrets;
  #saving: Promise<unknown> = Promise.resolve();

  constructor(config: Config, secrets: Secrets) {
    this.#config = config;
    this.#secrets = secrets;
  }

  /** Adds an entry, or changes `old`. Gives its key, which follows its name. */
  save(input: ExtensionInput, old?: Entry): Promise<string> {
    return this.#inTurn(() => this.#save(input, old));
  }

  /** Nothing of the old entry passes to the new one, but its sign-in if the address stays. */
  replace({ key, fields, secrets, check }: Replacement): Promise<void> {
    return this.#inTurn(async () => {
      const entries = readEntries(this.#config);
      const old = entries.find((entry) => entry.key === key);
      check(old);
      const signIn = signInSecretName(key);
      const keepsSignIn = isRemote(old?.spec) && old.spec.uri === fields.uri;
      for (const name of old ? secretsOf(old) : [signIn]) {
        if (name !== signIn || !keepsSignIn) await this.#secrets.delete(name);
      }
      for (const [name, value] of secrets) await this.#secrets.set(ownSecretName(key, name), value);
      let fileKey = old?.fileKey ?? key;
      while (!old && entries.some((entry) => entry.fileKey === fileKey)) fileKey += '_';
      this.#write(fileKey, fields, { alone: true });
    });
  }

  setEnabled(entry: Entry, enabled: boolean): void {
    const builtIn = entry.fileKey === undefined && { type: 'builtin', name: entry.key };
    this.#write(entry.fileKey ?? entry.key, { enabled, ...builtIn });
  }

  async remove(entry: Entry): Promise<void> {
    refuseBuiltIn(entry, 'removed');
    this.#config.edit((document) => {
      const pair = pairOf(document, entry.fileKey);
      if (pair) sectionOf(document)?.delete(pair.key);
    });
    for (const name of secretsOf(entry)) await this.#secrets.delete(name);
  }

  /** One at a time, or two of one name would both find it free. */
  #inTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    const written = this.#saving.then(write, write);
    this.#saving = written;
    return written;
  }

  async #save(input: ExtensionInput, old: Entry | undefined): Promise<string> {
    if (old) refuseBuiltIn(old, 'edited');
    // The form could not show what such an entry holds, so saving it would lose that.
    if (old?.problem) throw new AppError('CONFLICT', `${old.problem} Correct it there.`);
    const key = keyOf(input.name);
    const others = readEntries(this.#config).filter((entry) => entry.key !== old?.key);
    const taken = others.find((entry) => entry.key === key || entry.fileKey === key);
    if (taken) {
      const message = `There is already an extension named ${taken.name}. Choose another name.`;
      throw new AppError('CONFLICT', message, { field: 'name' });
    }
    const draft = draftOf(input, old?.spec, this.#config);
    await this.#storeSecrets(key, draft, old);
    this.#write(old?.fileKey ?? key, { enabled: old?.enabled ?? true, ...draft.fields });
    const kept = [signInSecretName(key), ...draft.secretNames.map((n) => ownSecretName(key, n))];
    for (const name of old ? secretsOf(old) : []) {
      if (!kept.includes(name)) await this.#secrets.delete(name);
    }
    return key;
  }

  async #storeSecrets(key: string, draft: Draft, old: Entry | undefined): Promise<void> {
    const secrets = this.#secrets;
    const missing = draft.secretNames.find(
      (name) =>
        !draft.secrets.has(name) &&
        !secrets.sourceOf(ownSecretName(old?.key ?? key, name)) &&
        !secrets.sourceOf(name),
    );
    if (missing) throw invalid('variables', `Give the variable ${missing} a value.`);
    if (old && old.key !== key) {
      await this.#copy(signInSecretName(old.key), signInSecretName(key));
      for (const name of draft.secretNames) {
        await this.#copy(ownSecretName(old.key, name), ownSecretName(key, name));
      }
    }
    for (const [name, value] of draft.secrets) await secrets.set(ownSecretName(key, name), value);
  }

  async #copy(from: string, to: string): Promise<void> {
    const value = await this.#secrets.get(from);
    if (value !== undefined) await this.#secrets.set(to, value);
  }

  #write(fileKey: string, fields: Draft['fields'], { alone = false } = {}): void {
    this.#config.edit((document) => {
      if (!pairOf(document, fileKey)) setInDocument(document, [SECTION, fileKey], {});
      const section = sectionOf(document);
      if (section?.items.length === 1) section.flow = false;
      const map = ownMap(document, pairOf(document, fileKey) as Pair);
      const others = alone ? Object.keys(map.toJS(document) as object) : [];
      const cleared = Object.fromEntries(others.map((field) => [field, undefined]));
      assign(document, map, { ...cleared, ...fields });
    });
  }
}

function refuseBuiltIn(entry: Entry, verb: string): void {
  if (entry.spec?.type !== 'builtin') return;
  throw new AppError('CONFLICT', `${entry.name} is built in. It can be turned off, not ${verb}.`);
}

function sectionOf(document: Document): YAMLMap | undefined {
  const section = document.get(SECTION, true);
  return isMap(section) ? section : undefined;
}

/** By its text, since YAML reads a key such as `2024` as a number. */
function pairOf(document: Document, fileKey: string | undefined): Pair | undefined {
  const matches = ({ key }: Pair): boolean => String(isScalar(key) ? key.value : key) === fileKey;
  return sectionOf(document)?.items.find(matches);
}

/** The entry's map. An alias becomes a copy, so that the entry that it names does not change. */
function ownMap(document: Document, pair: Pair): YAMLMap {
  if (isAlias(pair.value)) pair.value = document.createNode(pair.value.toJS(document));
  if (!isMap(pair.value)) pair.value = document.createNode({});
  return pair.value as YAMLMap;
}

function secretsOf({ key, spec }: Entry): string[] {
  const clientSecret = isRemote(spec) && spec.clientSecretKey ? [spec.clientSecretKey] : [];
  const names = [...(spec?.envKeys ?? []), ...clientSecret];
  return [signInSecretName(key), ...names.map((name) => ownSecretName(key, name))];
}
