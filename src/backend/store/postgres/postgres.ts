import { AppError, messageOf } from '../../base/errors.ts';
import { rememberSecret } from '../../base/redaction.ts';
import { backUpBeforeMigrating } from '../backup/snapshot.ts';
import type { Engine } from '../engine.ts';
import { newId } from '../ids.ts';
import { migrate } from '../migrate.ts';
import { openBossJobs } from './boss-jobs.ts';
import { openPool } from './connections.ts';
import { forPostgres, GROUNDWORK } from './dialect.ts';
import { readerOn, WRITE_LOCK, writerOn } from './drivers.ts';
import { Notifications } from './notifications.ts';
import { postgresSnapshot } from './snapshot.ts';

const READERS = 8;

function placeOf(url: string): string {
  const parsed = URL.parse(url);
  if (!parsed || !/^postgres(ql)?:$/.test(parsed.protocol)) {
    throw new AppError('BAD_REQUEST', 'The address of a database must start with postgres://.');
  }
  if (parsed.password) rememberSecret(parsed.password);
  return `postgres://${parsed.host}${parsed.pathname}`;
}

export async function openPostgres(url: string, dataFolder: string): Promise<Engine> {
  const place = placeOf(url);
  const id = newId();
  const [reading, writing] = [openPool(url, READERS), openPool(url, 1)];
  const held = new AsyncDisposableStack();
  held.defer(async () => void (await Promise.all([reading.end(), writing.end()])));
  try {
    await writing.query(`${WRITE_LOCK}; ${GROUNDWORK}`);
    const [reader, writer] = [readerOn(reading), writerOn(writing, id)];
    const backUp = (format: number): Promise<void> =>
      backUpBeforeMigrating(dataFolder, format, postgresSnapshot(url));
    await migrate({ reader, writer, backUp, translate: forPostgres });
    // Under the lock, since nodes that start together would each make the queue.
    const jobs = await writer.transaction().execute(() => openBossJobs(reading));
    held.defer(() => jobs.stop());
    const broadcast = held.adopt(new Notifications(url, id), (each) => each.close());
    await broadcast.connect();
    return {
      kind: 'postgres',
      place,
      reader,
      writer,
      jobs,
      broadcast,
      close: () => held.disposeAsync(),
    };
  } catch (cause) {
    await held.disposeAsync();
    const reason = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
    throw new AppError(
      'SERVICE_UNAVAILABLE',
      `The database ${place} cannot be opened: ${reason}.`,
      { cause },
    );
  }
}
