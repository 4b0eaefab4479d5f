import { buildWhenStale } from './lib/build.mjs';
import { downloadElectron, hasDisplay, installedElectron } from './lib/electron.mjs';
import { installWhenNeeded } from './lib/install.mjs';
import { main } from './lib/run.mjs';
import { ensureSystemPackages, FOR_ELECTRON } from './lib/system-packages.mjs';

/** Nothing here stops the start, since the same window also runs in a browser. */
function prepareDesktop() {
  try {
    if (installedElectron() ?? downloadElectron()) ensureSystemPackages(FOR_ELECTRON);
  } catch (error) {
    console.error(error.message);
  }
}

await main(() => {
  installWhenNeeded();
  buildWhenStale();
  const hasCommand = process.argv.length > 2;
  if (!hasCommand && hasDisplay()) prepareDesktop();
});
await import('../bin/goosefactory.mjs');
