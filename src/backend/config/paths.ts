import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Paths {
  home: string;
  /** `config.yaml`, `permission.yaml` and, with no keychain, `secrets.yaml`. */
  config: string;
  /** The database and the certificate. */
  data: string;
  /** What can be deleted at any time. */
  cache: string;
}

export function resolvePaths(env: Environment, platform: string = process.platform): Paths {
  const home = (platform === 'win32' ? env.USERPROFILE : env.HOME) || homedir();
  const under = (root: string): Paths => ({
    home,
    config: join(root, 'config'),
    data: join(root, 'data'),
    cache: join(root, 'cache'),
  });
  if (env.GOOSEFACTORY_HOME) return under(resolve(env.GOOSEFACTORY_HOME));
  if (platform === 'win32') {
    return under(join(env.APPDATA || join(home, 'AppData', 'Roaming'), 'GooseFactory'));
  }
  return {
    home,
    config: join(env.XDG_CONFIG_HOME || join(home, '.config'), 'goosefactory'),
    data: join(env.XDG_DATA_HOME || join(home, '.local', 'share'), 'goosefactory'),
    cache: join(env.XDG_CACHE_HOME || join(home, '.cache'), 'goosefactory'),
  };
}

/** Reads a leading `~` as a shell does. */
export function expandHome(path: string, home: string): string {
  return /^~([\\/]|$)/.test(path) ? join(home, path.slice(1)) : path;
}
