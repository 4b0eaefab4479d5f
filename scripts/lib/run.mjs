import { spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { productNode } from '../../bin/bundled-node.mjs';

export const ROOT = dirname(dirname(dirname(fileURLToPath(import.meta.url))));

/** On stderr, since the stdout of `npm start -- serve --json` is for the product alone. */
export function announce(text) {
  console.error(`> ${text}`);
}

/** Runs a command to its end, and throws if it fails. */
export function run(command, args, options = {}) {
  const { status, signal, error } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ['ignore', process.stderr, 'inherit'],
    ...options,
  });
  if (status === 0) return;
  const cause = error?.message ?? signal ?? `status ${status}`;
  throw new Error(`${[command, ...args].join(' ')} failed (${cause}).`);
}

/** The command line of the bundled npm on the bundled Node. */
export function npmCommand(...args) {
  return [productNode(), join(ROOT, 'node_modules', 'npm', 'bin', 'npm-cli.js'), ...args];
}

/** Runs a command whose tools all find the bundled Node first. */
export function runOnProductNode([command, ...args], options = {}) {
  const name = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  const path = [dirname(productNode()), process.env[name]].join(delimiter);
  run(command, args, { ...options, env: { ...process.env, [name]: path } });
}

/** Ends with the message alone: the command that failed has already said why. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exit(1);
  }
}
