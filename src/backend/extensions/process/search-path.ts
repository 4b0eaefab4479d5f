import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { AppError } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { log } from '../../base/log.ts';
import type { Config } from '../../config/config.ts';
import { expandHome } from '../../config/paths.ts';
import { bundledNodeFolders } from './bundled-node.ts';
import { pathVariable } from './environment.ts';
import { readLoginPath } from './login-path.ts';
import type { Reaper } from './reaper.ts';

/** Where commands are looked for. */
export class SearchPath {
  readonly #config: Config;
  readonly #reaper: Reaper;
  #login: string[] | undefined;
  #lastSetting: string | undefined;
  #asked: Promise<void> | undefined;

  constructor(config: Config, reaper: Reaper) {
    this.#config = config;
    this.#reaper = reaper;
  }

  /** Asks the login shell, once. From then on `folders` has its answer. */
  complete(): Promise<void> {
    this.#asked ??= readLoginPath(this.#config.env, this.#reaper).then((folders) => {
      this.#login = folders;
    });
    return this.#asked;
  }

  /** The settings' folders, ours (an active virtualenv, say), the login shell's, then our Node. */
  folders(): string[] {
    const { env } = this.#config;
    const inherited = env[pathVariable(env)]?.split(delimiter) ?? ['/usr/bin', '/bin'];
    const login = this.#login ?? [];
    const own = inherited.filter((folder) => !login.includes(folder));
    const folders = [...new Set([...this.#configured(), ...own, ...login])].filter(Boolean);
    const hasNode = ['node', 'npx'].every((command) => findOnPath(command, folders));
    return hasNode ? folders : [...folders, ...this.#bundled()];
  }

  /** The file that a command means. */
  async find(command: string, cwd: string): Promise<string | undefined> {
    // A terminal has given us its PATH already, and a login shell can take a second.
    if (!isatty(0)) await this.complete();
    if (/[\\/]/.test(command)) {
      return executableAt(resolve(cwd, expandHome(command, this.#config.paths.home)));
    }
    const found = findOnPath(command, this.folders());
    // The person's own Node comes before the bundled one.
    if (found && !isWithin(this.#config.paths.cache, found)) return found;
    await this.complete();
    return findOnPath(command, this.folders());
  }

  #configured(): string[] {
    const text = this.#setting() ?? '';
    const folders = text.startsWith('[') ? parseList(text) : text.split(delimiter);
    return folders.map((folder) => expandHome(folder, this.#config.paths.home));
  }

  /** A half-saved config is reported elsewhere, and must not stop a command or a restart. */
  #setting(): string | undefined {
    try {
      this.#lastSetting = this.#config.get('GOOSE_SEARCH_PATHS');
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
    }
    return this.#lastSetting;
  }

  #bundled(): string[] {
    try {
      return bundledNodeFolders(this.#config.paths.cache);
    } catch (error) {
      log.warn('The bundled node and npx cannot be offered', { error });
      return [];
    }
  }
}

function parseList(json: string): string[] {
  try {
    return (JSON.parse(json) as unknown[]).map(String);
  } catch {
    throw new Error('GOOSE_SEARCH_PATHS must be a list of folders, such as ["/opt/bin"].');
  }
}

function findOnPath(command: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    // A relative folder would let a project's own files stand in for a command.
    const found = isAbsolute(folder) && executableAt(join(folder, command));
    if (found) return found;
  }
  return undefined;
}

function executableAt(path: string): string | undefined {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd', '.bat', '.com', ''] : [''];
  return endings.map((ending) => path + ending).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
