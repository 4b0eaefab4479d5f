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
    // One at a time, or two of one name would both find it free.
    const save = (): Promise<string> => this.#save(input, old);
    const saved = this.#saving.then(save, save);
    this.#saving = saved;
    return saved;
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

  #write(fileKey: string, fields: Draft['fields']): void {
    this.#config.edit((document) => {
      if (!pairOf(document, fileKey)) setInDocument(document, [SECTION, fileKey], {});
      const section = sectionOf(document);
      if (section?.items.length === 1) section.flow = false;
      assign(document, ownMap(document, pairOf(document, fileKey) as Pair), fields);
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
