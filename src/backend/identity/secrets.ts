import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { AppError, messageOf } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { rememberSecret } from '../base/redaction.ts';
import type { Config } from '../config/config.ts';
import { systemKeychain } from './keychain.ts';
import type { Keychain } from './keychain.ts';
import { SecretFile } from './secret-file.ts';

export type SecretSource = 'environment' | 'file' | 'keychain' | 'database';

/** API keys and tokens, by names such as `OPENAI_API_KEY`. What is read is hidden from logs. */
export interface Secrets {
  /** From the environment first, then from the file or the keychain. Cheap to repeat. */
  get(name: string): Promise<string | undefined>;
  /** From the file or the keychain alone. */
  stored(name: string): Promise<string | undefined>;
  /** Where `get` would find it. This never opens the keychain. */
  sourceOf(name: string): SecretSource | undefined;
  /** Those that are stored. */
  names(): string[];
  set(name: string, value: string): Promise<void>;
  delete(name: string): Promise<void>;
  /** Where `set` puts them. */
  location(): Promise<{ kind: 'keychain' | 'database' } | { kind: 'file'; path: string }>;
}

export function openSecrets(config: Config, keychain = keychainFor(config)): Secrets {
  return new StoredSecrets(config, keychain);
}

function keychainFor({ env, paths }: Config): Keychain | undefined {
  // A home of its own has keys of its own.
  const home = createHash('sha256').update(paths.config).digest('hex').slice(0, 12);
  return systemKeychain(env.GOOSEFACTORY_HOME ? `goosefactory-${home}` : 'goosefactory', env);
}

/** An extension's plain settings are stored too, and hiding a folder's name would garble output. */
const SETTING =
  /[._](?:PATH|DIR|DIRECTORY|FOLDER|ROOT|FILE|HOST|REGION|USER(?:NAME)?|EMAIL|PROFILE|PROJECT|ENV|MODE)$/i;

export function inEnvironment({ env }: Config, name: string): string | undefined {
  return (Object.hasOwn(env, name) && env[name]) || undefined;
}

export function hide(name: string, value: string): void {
  if (!SETTING.test(`.${name}`)) rememberSecret(value);
}

class StoredSecrets implements Secrets {
  readonly #config: Config;
  readonly #keychain: Keychain | undefined;
  readonly #file: SecretFile;
  /**
   * The receipt of each secret in the keychain. It tells every process what is there and when it
   * changed, so the keychain is opened once per value, and never for a name that it lacks.
   */
  readonly #receipts: SecretFile;
  readonly #opened = new Map<string, { receipt: string; value: Promise<string | undefined> }>();

  constructor(config: Config, keychain: Keychain | undefined) {
    this.#config = config;
    this.#keychain = keychain;
    this.#file = new SecretFile(join(config.paths.config, 'secrets.yaml'));
    this.#receipts = new SecretFile(join(config.paths.config, 'keychain.yaml'));
  }

  async get(name: string): Promise<string | undefined> {
    const value = inEnvironment(this.#config, name);
    if (value === undefined) return this.stored(name);
    hide(name, value);
    return value;
  }

  async stored(name: string): Promise<string | undefined> {
    const value = this.#file.get(name) ?? (await this.#open(name));
    if (value !== undefined) hide(name, value);
    return value;
  }

  sourceOf(name: string): SecretSource | undefined {
    if (inEnvironment(this.#config, name) !== undefined) return 'environment';
    if (this.#file.get(name) !== undefined) return 'file';
    return this.#receipts.get(name) && this.#enabledKeychain() ? 'keychain' : undefined;
  }

  names(): string[] {
    return [...new Set([...this.#file.names(), ...this.#receipts.names()])];
  }

  async set(name: string, value: string): Promise<void> {
    hide(name, value);
    const receipt = await this.#tryKeychain(name, value);
    // The new copy is written before the old one goes, so a crash loses neither.
    if (receipt === undefined) {
      await this.#file.set(name, value);
      await this.#removeFromKeychain(name);
    } else {
      await this.#receipts.set(name, receipt);
      await this.#file.delete(name);
    }
  }

  async delete(name: string): Promise<void> {
    await this.#removeFromKeychain(name);
    await this.#file.delete(name);
  }

  async location(): ReturnType<Secrets['location']> {
    const available = await this.#enabledKeychain()?.isAvailable();
    return available ? { kind: 'keychain' } : { kind: 'file', path: this.#file.path };
  }

  #enabledKeychain(): Keychain | undefined {
    const disabled = this.#config.get('GOOSE_DISABLE_KEYRING');
    return disabled === undefined || /^(0|false)$/i.test(disabled) ? this.#keychain : undefined;
  }

  async #open(name: string): Promise<string | undefined> {
    const receipt = this.#receipts.get(name);
    const keychain = receipt && this.#enabledKeychain();
    if (!keychain) return undefined;
    let opened = this.#opened.get(name);
    if (opened?.receipt !== receipt) {
      opened = { receipt, value: keychain.read(name, receipt) };
      this.#opened.set(name, opened);
    }
    try {
      const value = await opened.value;
      if (value === undefined) throw new Error('it is locked, or the entry was removed');
      return value;
    } catch (error) {
      this.#opened.delete(name);
      throw new AppError(
        'SERVICE_UNAVAILABLE',
        `${name} cannot be read from the system keychain: ${messageOf(error)}. ` +
          `Unlock the keychain, or save ${name} again.`,
      );
    }
  }

  async #tryKeychain(name: string, value: string): Promise<string | undefined> {
    const keychain = this.#enabledKeychain();
    if (!keychain || !(await keychain.isAvailable())) return undefined;
    try {
      const receipt = await keychain.write(name, value);
      // Some of the tools cut a long value short and still report success.
      if ((await keychain.read(name, receipt)) === value) return receipt;
      throw new Error('it did not keep the whole value');
    } catch (error) {
      log.warn(`The keychain did not take ${name}, so it goes to ${this.#file.path}`, {
        cause: messageOf(error),
      });
      return undefined;
    }
  }

  async #removeFromKeychain(name: string): Promise<void> {
    if (this.#receipts.get(name) === undefined) return;
    await this.#receipts.delete(name);
    try {
      await this.#enabledKeychain()?.remove(name);
    } catch (error) {
      log.warn(`${name} is no longer used, but stays in the keychain`, { cause: messageOf(error) });
    }
  }
}
