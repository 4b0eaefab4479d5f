import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openHost } from './host.ts';

export { callContext, NEVER, OWNER, textOf } from './host.ts';

export const fixture = (name) => join(import.meta.dirname, name);

const entryFor = (script, args) => ({
  enabled: true,
  type: 'stdio',
  cmd: process.execPath,
  args: [fixture(script), ...args],
});
export const sdkServer = (...flags) => entryFor('stdio-server.ts', flags);
export const quirkyServer = (...flags) => entryFor('quirky-server.ts', flags);

export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'extensions-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function setUp(entries, env = {}, home = scratch()) {
  const host = openHost(home, env);
  onTestFinished(() => host.extensions.close());
  if (entries) host.configure(entries);
  return host;
}

/** A file that servers write their process ids to. */
export function pidFile() {
  const path = join(scratch(), 'pids');
  const all = () => (existsSync(path) ? (readFileSync(path, 'utf8').match(/\d+/g) ?? []) : []);
  return { path, all, alive: () => all().filter(isAlive) };
}

function isAlive(pid) {
  try {
    process.kill(Number(pid), 0);
    // A container may have no process that collects the orphans.
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
