import { buildWhenStale } from './lib/build.mjs';
import { installWhenNeeded } from './lib/install.mjs';
import { main, npmCommand, runOnProductNode } from './lib/run.mjs';
import { ensureSystemPackages, FOR_PACKAGING } from './lib/system-packages.mjs';

await main(() => {
  ensureSystemPackages(FOR_PACKAGING);
  installWhenNeeded();
  buildWhenStale();
  const forge = ['electron-forge', 'make', ...process.argv.slice(2)];
  runOnProductNode(npmCommand('exec', '--no', '--', ...forge));
});
