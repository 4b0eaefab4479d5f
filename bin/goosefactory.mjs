#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isNodeRecent, productNode } from './bundled-node.mjs';

const HANDED_OVER = 'GOOSEFACTORY_HANDED_OVER';
const program = new URL('../dist/cli/main.js', import.meta.url);

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs this file again on the bundled Node, and ends as that does. */
function handOver(node) {
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [HANDED_OVER]: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // A terminal sends Ctrl+C to both of us, and a second one would cut the clean-up short.
      if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
    });
  }
  child.on('error', (error) => fail(`${node} could not start: ${error.message}`));
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

/** The channel closes only if the launcher was killed outright, which is then meant for us. */
function followLauncher() {
  delete process.env[HANDED_OVER];
  const die = () => process.kill(process.pid, 'SIGKILL');
  if (!process.connected) die();
  process.on('disconnect', die);
  process.channel.unref();
}

if (!existsSync(program)) fail('GooseFactory is not built yet. Run: npm run build');
if (isNodeRecent) {
  if (process.env[HANDED_OVER]) followLauncher();
  await import(program.href);
} else {
  try {
    handOver(productNode());
  } catch (error) {
    fail(error.message);
  }
}
