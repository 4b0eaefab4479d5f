import { openBackend, startWorker } from '../../backend/backend.ts';
import { printNote } from '../output.ts';
import { stopRequested } from '../stopping.ts';

export async function worker(): Promise<void> {
  const stopped = stopRequested();
  await using backend = await openBackend(process.env);
  await using _worker = await startWorker(backend);
  printNote(`Running the jobs of ${backend.store.place}`);
  await stopped;
}
