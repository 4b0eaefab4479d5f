import { spawnSync } from 'node:child_process';
import { basename, dirname, join } from 'node:path';

const SHORTCUT_FLAGS: Record<string, string | undefined> = {
  '--squirrel-install': '--createShortcut',
  '--squirrel-updated': '--createShortcut',
  '--squirrel-uninstall': '--removeShortcut',
  '--squirrel-obsolete': undefined,
};

/** Windows' installer starts the app to let it do its part, and expects it to end at once. */
export function didServeInstaller(): boolean {
  const event = process.argv[1] ?? '';
  if (process.platform !== 'win32' || !Object.hasOwn(SHORTCUT_FLAGS, event)) return false;
  const flag = SHORTCUT_FLAGS[event];
  const updater = join(dirname(process.execPath), '..', 'Update.exe');
  if (flag) spawnSync(updater, [`${flag}=${basename(process.execPath)}`]);
  return true;
}
