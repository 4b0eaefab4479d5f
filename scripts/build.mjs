import { buildWhenStale } from './lib/build.mjs';
import { installWhenNeeded } from './lib/install.mjs';
import { main } from './lib/run.mjs';

await main(() => {
  installWhenNeeded();
  buildWhenStale();
});
