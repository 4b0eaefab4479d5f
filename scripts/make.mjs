import { buildWhenStale } from './lib/build.mjs';
import { installWhenNeeded } from './lib/install.mjs';
import { main, npmCommand, runOnProductNode } from './lib/run.mjs';
import { ensureSystemPackages, FOR_PACKAGING } from './lib/system-packages.mjs';

await main(() => {
  ensureSystemPackages(FOR_PACKAGING);
  installWhenNeeded();
  buildWhenStale();
  // It alone needs its install script, which picks the 7-Zip for this processor.
  if (process.platform === 'win32') runOnProductNode(npmCommand('rebuild', 'electron-winstaller'));
  const forge = ['electron-forge', 'make', ...process.argv.slice(2)];
  runOnProductNode(npmCommand('exec', '--no', '--', ...forge));
});
