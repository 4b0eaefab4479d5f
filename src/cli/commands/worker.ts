import { openBackend, startWorker } from '../../backend/backend.ts';
import { log } from '../../backend/base/log.ts';
import { drain, stopRequested } from '../stopping.ts';
import type { DrainOptions } from '../stopping.ts';

export async function worker(options: DrainOptions): Promise<void> {
  const stopped = stopRequested();
  await using backend = await openBackend(process.env);
  await using running = await startWorker(backend);
  log.info(`Running the jobs of ${backend.store.place}`);
  await stopped;
  await drain([running], options, backend.store.team !== undefined);
}
