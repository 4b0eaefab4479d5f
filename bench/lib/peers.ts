import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from '../../e2e/support/product.ts';

const LOOPBACK_ONLY = [
  '--map-root-user',
  '--net',
  'sh',
  '-c',
  'ip link set lo up && exec "$@"',
  '-',
];

/** Installs a package at an exact version into the cache, once, and gives its folder. */
export function installPeer(name, version) {
  const prefix = join(REPOSITORY, '.cache', 'peers', `${name.replace('/', '+')}@${version}`);
  const folder = join(prefix, 'node_modules', name);
  if (existsSync(folder)) return folder;
  console.error(`Installing ${name}@${version}`);
  mkdirSync(prefix, { recursive: true });
  const args = ['install', '--prefix', prefix, '--ignore-scripts', `${name}@${version}`];
  execFileSync('npm', args, { stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}

/** Runs this script again in a network with only loopback, so that no peer can call out. */
export function leaveNetwork() {
  if (process.env.BENCH_OFFLINE) return;
  if (spawnSync('unshare', [...LOOPBACK_ONLY, 'true']).status !== 0) {
    throw new Error(
      'The benchmarks need unshare and ip (util-linux, iproute2) to cut peers off from the network. If they are cut off some other way, set BENCH_OFFLINE=1.',
    );
  }
  const command = [process.execPath, ...process.argv.slice(1)];
  const env = { ...process.env, BENCH_OFFLINE: '1' };
  process.exit(
    spawnSync('unshare', [...LOOPBACK_ONLY, ...command], { env, stdio: 'inherit' }).status ?? 1,
  );
}
