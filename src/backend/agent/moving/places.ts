// Where other programs keep what can be brought over.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Actor } from '../../../contracts/identity.ts';
import { MoveSource } from '../../../contracts/moving.ts';
import type { MoveOffer } from '../../../contracts/moving.ts';
import type { Config } from '../../config/config.ts';
import { requireManaging } from '../../identity/access.ts';
import { readMeta } from '../../store/meta.ts';
import type { Agent } from '../agent.ts';

export interface GooseHome {
  config: string;
  data: string;
}

export interface ServerFile {
  path: string;
  /** The project that it belongs to, and may have come with. */
  project?: string;
}

export function importedKey(source: MoveSource): string {
  return `imported:${source}`;
}

function appData({ env, paths }: Config): string {
  return env.APPDATA || join(paths.home, 'AppData', 'Roaming');
}

function xdgConfig({ env, paths }: Config): string {
  return env.XDG_CONFIG_HOME || join(paths.home, '.config');
}

/** `from` is a `GOOSE_PATH_ROOT`, a home folder from another machine, or one of Goose's folders. */
export function gooseHome(config: Config, from = config.env.GOOSE_PATH_ROOT): GooseHome {
  const under = (root: string): GooseHome => ({
    config: join(root, 'config'),
    data: join(root, 'data'),
  });
  if (from) {
    const root = resolve(from);
    const asHome = { config: join(root, '.config/goose'), data: join(root, '.local/share/goose') };
    const homes = [asHome, under(root)];
    return homes.find((it) => Object.values(it).some(existsSync)) ?? { config: root, data: root };
  }
  if (process.platform === 'win32') return under(join(appData(config), 'Block', 'goose'));
  const data = config.env.XDG_DATA_HOME || join(config.paths.home, '.local', 'share');
  return { config: join(xdgConfig(config), 'goose'), data: join(data, 'goose') };
}

export function serverFiles(
  config: Config,
  source: Exclude<MoveSource, 'goose'>,
  project?: string,
): ServerFile[] {
  const { home } = config.paths;
  const support: Record<string, string> = {
    win32: appData(config),
    darwin: join(home, 'Library', 'Application Support'),
  };
  const apps = support[process.platform] ?? xdgConfig(config);
  const [own, ofProject] = {
    claude: [
      [join(apps, 'Claude/claude_desktop_config.json'), join(home, '.claude.json')],
      '.mcp.json',
    ] as const,
    cursor: [[join(home, '.cursor/mcp.json')], '.cursor/mcp.json'] as const,
    vscode: [
      ['Code', 'Code - Insiders'].flatMap((app) =>
        ['mcp.json', 'settings.json'].map((name) => join(apps, app, 'User', name)),
      ),
      '.vscode/mcp.json',
    ] as const,
  }[source];
  const files: ServerFile[] = own.map((path) => ({ path }));
  if (project && project !== home) files.push({ path: join(project, ofProject), project });
  return files;
}

export async function listOffers({ config, store }: Agent, actor: Actor): Promise<MoveOffer[]> {
  requireManaging(actor);
  return Promise.all(
    MoveSource.options.map(async (source) => {
      const places =
        source === 'goose'
          ? Object.values(gooseHome(config))
          : serverFiles(config, source).map(({ path }) => path);
      const importedAt = (await readMeta(store.db, importedKey(source))) ?? null;
      return { source, places: places.filter(existsSync), importedAt };
    }),
  );
}
