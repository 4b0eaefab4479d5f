import { buildWhenStale } from './lib/build.mjs';
import { hasDisplay } from './lib/electron.mjs';
import { installWhenNeeded } from './lib/install.mjs';
import { announce, main, npmCommand, runOnProductNode } from './lib/run.mjs';
import * as system from './lib/system-packages.mjs';
import { ensureTestElectron } from './lib/test-electron.mjs';

const VIRTUAL_DISPLAY = ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1000x24'];

const script = (name, ...args) => npmCommand('run', '--silent', name, '--', ...args);
const tool = (...args) => npmCommand('exec', '--no', '--', ...args);

function checks() {
  return {
    Format: tool('prettier', '--check', '--log-level', 'warn', '.'),
    Lint: script('lint'),
    Types: script('typecheck'),
    Layers: script('layers'),
    'Generated API': script('generate', '--check'),
    'Unit and integration tests': tool('vitest', 'run'),
    'End-to-end tests': [...(hasDisplay() ? [] : VIRTUAL_DISPLAY), ...tool('playwright', 'test')],
  };
}

await main(async () => {
  system.ensureSystemPackages({
    ...system.FOR_ELECTRON,
    ...system.FOR_END_TO_END_TESTS,
    ...(!system.findCommand('initdb') && system.FOR_TEAM_TESTS),
    ...(!hasDisplay() && system.FOR_VIRTUAL_DISPLAY),
    // Elsewhere the test with a real keyring runs only if there is one.
    ...(process.env.CI && system.FOR_KEYCHAIN_TESTS),
  });
  installWhenNeeded();
  buildWhenStale();
  await ensureTestElectron();

  // All of them run, so that one run shows every fault.
  const failed = [];
  for (const [name, command] of Object.entries(checks())) {
    announce(name);
    try {
      runOnProductNode(command, { stdio: ['ignore', 'inherit', 'inherit'] });
    } catch (error) {
      failed.push(`${name}: ${error.message}`);
    }
  }
  if (failed.length > 0) throw new Error(failed.join('\n'));
});
