import type { Actor } from '../../../contracts/identity.ts';
import type { SignalSetup, SignalStatus } from '../../../contracts/signal.ts';
import { messageOf } from '../../base/errors.ts';
import { isAdmin, requireChatting, requireManaging } from '../../identity/access.ts';
import { isHeld } from '../../store/leases.ts';
import { readMeta, writeMeta } from '../../store/meta.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Channels } from '../channels.ts';
import { saveSettings } from '../settings.ts';
import { findContact, toContact } from './contact-records.ts';
import { readSignalSetup, SIGNAL } from './setup.ts';

export const GATEWAY_LEASE = 'signal:gateway';
const CONNECTION = 'signalConnection';

type Connection = Pick<SignalStatus, 'isConnected' | 'problem'>;

export function saveConnection(tx: Transaction, connection: Connection): Promise<void> {
  return writeMeta(tx, CONNECTION, JSON.stringify(connection));
}

/** What the gateway last said, if it is still running. */
export async function readConnection(db: Db): Promise<Connection> {
  const said = (await isHeld(db, GATEWAY_LEASE)) && (await readMeta(db, CONNECTION));
  return said ? (JSON.parse(said) as Connection) : { isConnected: false, problem: null };
}

export async function getSignal({ store, config }: Channels, actor: Actor): Promise<SignalStatus> {
  requireChatting(actor);
  const own = await findContact(store.db, { linkedUserId: actor.id });
  const linked = own ? await toContact(store.db, actor, own) : null;
  const off = { account: null, setup: null, isConnected: false, problem: null, linked };
  let setup: SignalSetup | null;
  try {
    setup = readSignalSetup(config);
  } catch (error) {
    return { ...off, problem: messageOf(error) };
  }
  if (!setup) return off;
  const connection = await readConnection(store.db);
  return { ...connection, account: setup.account, setup: isAdmin(actor) ? setup : null, linked };
}

/** Null turns it off. */
export async function setUpSignal(
  { store, config }: Channels,
  actor: Actor,
  setup: SignalSetup | null,
): Promise<void> {
  requireManaging(actor);
  saveSettings(config, SIGNAL, setup);
  const about = { entityType: 'signal', entityId: 'gateway', data: { ...setup } };
  await store.write(actor, (tx) => tx.emit({ type: 'signal.updated', ...about }));
}
