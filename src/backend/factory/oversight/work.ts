import type { WorkInHand } from '../../../contracts/dashboard.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { findChatRow, toChat } from '../../agent/chats/chat-records.ts';
import { leaseKeyOf } from '../../agent/turn/lifecycle.ts';
import { requireScope } from '../../identity/access.ts';
import { listLeases } from '../../store/leases.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { stageLeaseKey } from '../pipelines/moves.ts';

async function heldIds(db: Db, prefix: string): Promise<string[]> {
  const leases = await listLeases(db, prefix);
  return leases.filter(({ live }) => live).map(({ key }) => key.slice(prefix.length));
}

/** Counted by leases, since the turn of a command that crashed stays open with no one at it. */
export async function getWork({ db }: Store, actor: Actor): Promise<WorkInHand> {
  requireScope(actor, 'pipelines:read');
  let turns = 0;
  for (const chatId of await heldIds(db, leaseKeyOf(''))) {
    const row = await findChatRow(db, chatId);
    if (row && (await toChat(db, row)).status === 'running') turns += 1;
  }
  return { turns, stages: (await heldIds(db, stageLeaseKey(''))).length };
}
