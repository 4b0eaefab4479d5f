import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { announce, run } from './run.mjs';

// Each Debian package, with the library or the command that shows that it is there.
export const FOR_ELECTRON = {
  'libgtk-3-0': 'libgtk-3.so.0',
  libnss3: 'libnss3.so',
  libgbm1: 'libgbm.so.1',
  libasound2: 'libasound.so.2',
  libnotify4: 'libnotify.so.4',
};
export const FOR_END_TO_END_TESTS = {
  chromium: 'chromium',
  procps: 'ps',
  unzip: 'unzip',
  'xdg-utils': 'xdg-open',
};
export const FOR_TEAM_TESTS = { postgresql: 'pg_createcluster' };
export const FOR_VIRTUAL_DISPLAY = { xvfb: 'xvfb-run', xauth: 'xauth' };
export const FOR_KEYCHAIN_TESTS = {
  'libsecret-tools': 'secret-tool',
  'gnome-keyring': 'gnome-keyring-daemon',
  'dbus-daemon': 'dbus-daemon',
};
export const FOR_PACKAGING = { dpkg: 'dpkg', fakeroot: 'fakeroot', zip: 'zip' };

export function findCommand(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

function outputOf(command, args) {
  return spawnSync(command, args, { encoding: 'utf8' }).stdout ?? '';
}

function missingFrom(packages) {
  const libraries = outputOf('/sbin/ldconfig', ['-p']);
  // Where the libraries cannot be listed, the program that needs one will name it.
  const hasLibrary = (name) => libraries === '' || libraries.includes(`\t${name} `);
  return Object.entries(packages)
    .filter(([, sign]) => !(sign.includes('.so') ? hasLibrary(sign) : findCommand(sign)))
    .map(([name]) => name);
}

/** Debian 13 and Ubuntu 24.04 renamed some libraries. */
function currentName(name) {
  return outputOf('apt-cache', ['show', `${name}t64`]) ? `${name}t64` : name;
}

/** Installs what is missing, as root on Debian. Elsewhere it throws, with the line to run. */
export function ensureSystemPackages(packages) {
  const missing = process.platform === 'linux' ? missingFrom(packages) : [];
  if (missing.length === 0) return;
  const install = () => ['install', '-y', '--no-install-recommends', ...missing.map(currentName)];
  const isDebian = Boolean(findCommand('apt-get'));
  if (!isDebian || process.getuid() !== 0) {
    const advice = isDebian ? 'Run' : "Install your system's equivalents of";
    const line = `sudo apt-get update && sudo apt-get ${install().join(' ')}`;
    throw new Error(`Some system packages are missing. ${advice}:\n\n  ${line}\n`);
  }
  announce(`Installing ${missing.join(', ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['-qq', 'update'], { env });
  run('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=120', ...install()], { env });
}
