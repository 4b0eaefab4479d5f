import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { announce, npmCommand, ROOT, run, runOnProductNode } from './run.mjs';

/** npm's own record of what it has installed. */
const RECORD = join(ROOT, 'node_modules', '.package-lock.json');
/** Written once the bundled Node has installed what an older one leaves out. */
const COMPLETED = join(ROOT, 'node_modules', '.completed');
const FLAGS = [
  // `prepare` would call this again, and no package needs a script on Linux or macOS.
  '--ignore-scripts',
  // A global install from a git URL hands its settings down.
  '--global=false',
  '--location=project',
  '--dry-run=false',
  '--include=dev',
  '--include=optional',
  '--no-audit',
  '--no-fund',
  '--loglevel=error',
];

function packagesIn(lockfile) {
  return JSON.parse(readFileSync(lockfile, 'utf8')).packages;
}

function matchesLockfile() {
  const installed = packagesIn(RECORD);
  return Object.entries(packagesIn(join(ROOT, 'package-lock.json'))).every(([path, wanted]) => {
    if (path in installed) return installed[path].version === wanted.version;
    return path === '' || wanted.optional;
  });
}

function runUsersNpm(args) {
  const { npm_execpath: npm } = process.env;
  if (npm?.endsWith('npm-cli.js')) run(process.execPath, [npm, ...args]);
  else run('npm', args, { shell: process.platform === 'win32' });
}

export function installWhenNeeded() {
  const isFresh = !existsSync(RECORD);
  if (!isFresh && matchesLockfile() && existsSync(COMPLETED)) return;
  announce('Installing packages');
  const update = ['install', '--no-save', ...FLAGS];
  if (isFresh) runUsersNpm(['ci', ...FLAGS]);
  else if (!matchesLockfile()) runUsersNpm(update);
  // npm silently skips optional packages that want a newer Node, and the build tools have some.
  runOnProductNode(npmCommand(...update));
  writeFileSync(COMPLETED, '');
}
