// Of all the processes that could listen to the daemon, the one with the lease does.
import { setTimeout as sleep } from 'node:timers/promises';
import type { SignalSetup } from '../../../contracts/signal.ts';
import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { Config } from '../../config/config.ts';
import { SYSTEM } from '../../identity/access.ts';
import { DatabaseAwayError } from '../../store/engine.ts';
import { acquireLease, isHeld, releaseLease, stillHolds } from '../../store/leases.ts';
import type { Lease } from '../../store/leases.ts';
import type { Store } from '../../store/store.ts';
import { sendAgain } from '../outbox/lanes.ts';
import { Daemon } from './daemon.ts';
import { parseInbound, receive } from './receiving.ts';
import type { Inbound } from './receiving.ts';
import { GATEWAY_LEASE, saveConnection } from './status.ts';

const STANDBY_MS = 2000;
const RECONNECT_MS = { first: 250, most: 30_000 };
/** A connection that lasted this long was a good one, so the next try comes at once. */
const STEADY_MS = 5000;

type Place = Pick<SignalSetup, 'url' | 'account'>;

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => {});
}

/** The daemon has no replay, so a message is kept in hand for as long as the database is away. */
async function keep(store: Store, inbound: Inbound, stop: AbortSignal): Promise<void> {
  for (;;) {
    try {
      return await store.write(SYSTEM, (tx) => receive(tx, inbound));
    } catch (error) {
      if (error instanceof DatabaseAwayError && !stop.aborted) await pause(STANDBY_MS, stop);
      else return log.error('A Signal message could not be stored', { error });
    }
  }
}

/** What waited for the daemon goes at once. */
function announce(store: Store): Promise<void> {
  return store.insist(SYSTEM, async (tx) => {
    await saveConnection(tx, { isConnected: true, problem: null });
    for (const { id } of await tx.db.selectFrom('signalContacts').select('id').execute()) {
      await sendAgain(tx, { channel: 'signal', target: id }, { status: 'pending', blocksLane: 1 });
    }
  });
}

/** Gives why the connection ended, or nothing if it is no longer ours to keep. */
async function listen(
  store: Store,
  daemon: Daemon,
  { lease, account }: { lease: Lease; account: string },
  stop: AbortSignal,
): Promise<string | undefined> {
  let isNew = true;
  try {
    for await (const events of daemon.listen(stop)) {
      if (isNew) await announce(store);
      isNew = false;
      for (const event of events) {
        const inbound = parseInbound(event, account);
        if (inbound) await keep(store, inbound, stop);
      }
      if (!(await stillHolds(store.db, lease).catch(() => true))) return undefined;
    }
    return 'It closed the connection.';
  } catch (error) {
    return stop.aborted
      ? undefined
      : messageOf(error instanceof AggregateError ? error.errors[0] : error);
  }
}

async function hold(store: Store, config: Config, place: Place, stop: AbortSignal): Promise<void> {
  if (await isHeld(store.db, GATEWAY_LEASE)) return;
  const lease = await store.write(SYSTEM, async (tx) => {
    const won = await acquireLease(tx, GATEWAY_LEASE);
    if (won) await saveConnection(tx, { isConnected: false, problem: null });
    return won;
  });
  if (!lease) return;
  try {
    const daemon = new Daemon(config, place);
    let waitMs = RECONNECT_MS.first;
    while (!stop.aborted && (await stillHolds(store.db, lease))) {
      const start = Date.now();
      const cause = await listen(store, daemon, { lease, account: place.account }, stop);
      if (cause === undefined) return;
      const problem = `signal-cli cannot be reached. ${cause}`;
      await store.write(SYSTEM, (tx) => saveConnection(tx, { isConnected: false, problem }));
      if (Date.now() - start > STEADY_MS) waitMs = RECONNECT_MS.first;
      await pause(waitMs, stop);
      waitMs = Math.min(RECONNECT_MS.most, waitMs * 2);
    }
  } finally {
    await store.insist(SYSTEM, (tx) => releaseLease(tx, lease));
  }
}

export async function runGateway(
  store: Store,
  config: Config,
  place: Place,
  stop: AbortSignal,
): Promise<void> {
  while (!stop.aborted) {
    await hold(store, config, place, stop).catch((error: unknown) =>
      log.warn('The Signal gateway failed, and starts again', { error }),
    );
    await pause(STANDBY_MS, stop);
  }
}
