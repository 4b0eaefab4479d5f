import type { Provider, ProviderField, ProviderValues } from '../../../contracts/provider.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { rememberSecret } from '../../base/redaction.ts';
import type { Config } from '../../config/config.ts';
import { setInDocument } from '../../config/yaml-file.ts';
import type { Secrets } from '../../identity/secrets.ts';
import { parseAddress } from './address.ts';
import type { Field, ProviderDefinition, Values } from './definition.ts';
import type { Tuning } from './generate.ts';

export type Changes = ProviderValues['values'];

const EFFORTS: Record<string, Tuning['reasoning']> = {
  off: 'none',
  low: 'low',
  medium: 'medium',
  high: 'high',
  max: 'max',
};

function check({ name, kind }: Field, value: string): void {
  if (kind === 'url' && !parseAddress(value)) {
    throw invalid(name, `${name} must be an http or https address.`);
  }
  if (kind === 'seconds' && !(Number(value) > 0 && Number(value) <= 86_400)) {
    throw invalid(name, `${name} must be a number of seconds, up to 86400.`);
  }
  if (kind === 'secret' && /[^\x20-\x7e]/.test(value)) {
    throw invalid(
      name,
      `${name} holds a line break or a character that no key has. Copy it again.`,
    );
  }
}

/** The changed fields with their new values, which are undefined for a removal. */
function parseChanges(
  definition: ProviderDefinition,
  changes: Changes,
): Map<Field, string | undefined> {
  const parsed = new Map<Field, string | undefined>();
  for (const [name, given] of Object.entries(changes)) {
    const field = definition.fields.find((candidate) => candidate.name === name);
    if (!field) throw invalid(name, `${definition.name} has no setting named ${name}.`);
    const value = given?.trim() || undefined;
    if (value) check(field, value);
    if (value && field.kind === 'secret') rememberSecret(value);
    parsed.set(field, value);
  }
  return parsed;
}

function missingFrom(
  definition: ProviderDefinition,
  isSet: (name: string) => boolean,
): string | undefined {
  const absent = definition.fields.filter(({ name, required }) => required && !isSet(name));
  return absent.map(({ name }) => name).join(', ') || definition.missing?.(isSet);
}

/** Providers' fields, as they stand in the environment, the config file and the secrets. */
export class ProviderSettings {
  readonly #config: Config;
  readonly #secrets: Secrets;

  constructor(config: Config, secrets: Secrets) {
    this.#config = config;
    this.#secrets = secrets;
  }

  describe(definition: ProviderDefinition): Provider {
    const { id, name, description, keyUrl = null } = definition;
    const about = { id, name, description, keyUrl };
    try {
      const fields = definition.fields.map((field) => this.#describeField(field));
      const set = new Set(fields.filter(({ source }) => source).map((field) => field.name));
      const complete = !missingFrom(definition, (field) => set.has(field));
      const configured = complete && (set.size > 0 || definition.declared === true);
      return { ...about, fields, configured, error: null };
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      return { ...about, fields: [], configured: false, error: error.message };
    }
  }

  /** With `changes` laid over what is saved. Rejects if the provider cannot work with them. */
  async resolve(definition: ProviderDefinition, changes: Changes = {}): Promise<Values> {
    const changed = parseChanges(definition, changes);
    const values: Record<string, string | undefined> = {};
    for (const field of definition.fields) {
      const value = changed.has(field)
        ? (changed.get(field) ?? this.#config.env[field.name])
        : await this.#read(field);
      if (!value?.trim()) continue;
      check(field, value.trim());
      values[field.name] = value.trim();
    }
    const missing = missingFrom(definition, (name) => name in values);
    if (!missing) return values;
    const fix = 'Add it in Settings, or set it in the environment.';
    throw new AppError('VALIDATION_ERROR', `${definition.name} needs ${missing}. ${fix}`);
  }

  async save(definition: ProviderDefinition, changes: Changes): Promise<void> {
    const changed = [...parseChanges(definition, changes)];
    for (const [{ name, kind }, value] of changed) {
      if (kind !== 'secret') continue;
      await (value ? this.#secrets.set(name, value) : this.#secrets.delete(name));
    }
    // An edit also tells the windows to read again, so it is made for a key alone too.
    this.#config.edit((document) => {
      for (const [{ name, kind }, value] of changed) {
        if (kind === 'secret') continue;
        if (value) setInDocument(document, [name], value);
        else if (document.has(name)) document.delete(name);
      }
    });
  }

  tuning(): Tuning {
    const effort = this.#config.get('GOOSE_THINKING_EFFORT')?.toLowerCase();
    if (effort && !Object.hasOwn(EFFORTS, effort)) {
      const known = Object.keys(EFFORTS).join(', ');
      throw invalid('GOOSE_THINKING_EFFORT', `GOOSE_THINKING_EFFORT must be one of ${known}.`);
    }
    return {
      temperature: this.#config.getNumber('GOOSE_TEMPERATURE'),
      maxOutputTokens: this.#config.getNumber('GOOSE_MAX_TOKENS') || undefined,
      reasoning: effort ? EFFORTS[effort] : undefined,
    };
  }

  async #read({ name, kind }: Field): Promise<string | undefined> {
    return kind === 'secret' ? this.#secrets.get(name) : this.#config.get(name);
  }

  #describeField(field: Field): ProviderField {
    const { name, label, required = false, advanced = false } = field;
    const secret = field.kind === 'secret';
    const value = secret ? null : (this.#config.get(name) ?? null);
    const settingSource = this.#config.env[name] ? 'environment' : 'config';
    const source = secret ? this.#secrets.sourceOf(name) : value ? settingSource : undefined;
    const about = { name, label, secret, required, advanced, default: field.default ?? null };
    return { ...about, value, source: source ?? null };
  }
}
