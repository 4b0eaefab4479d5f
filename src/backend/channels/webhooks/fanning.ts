// Turns events into deliveries. Each webhook's cursor commits with them, so none is lost or doubled.
import type { Actor } from '../../../contracts/identity.ts';
import { WebhookEventType } from '../../../contracts/webhook.ts';
import { SYSTEM } from '../../identity/access.ts';
import { toLoggedEvent } from '../../store/event-log.ts';
import type { LoggedEvent } from '../../store/event-log.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { follow } from '../following.ts';
import { post } from '../outbox/lanes.ts';
import { viewerOf, webhookLane } from './records.ts';
import type { WebhookRow } from './records.ts';

const PAGE_SIZE = 100;

/** An event as the WebSocket sends it, or nothing if it is not the actor's to see. */
export type EventWriter = (db: Db, actor: Actor, event: LoggedEvent) => Promise<object | undefined>;

function behind(db: Db, head: number): Promise<WebhookRow[]> {
  const active = db.selectFrom('webhooks').selectAll().where('active', '=', 1);
  return active.where('throughSeq', '<', head).execute();
}

/** Says whether there is more. */
async function fanOut(
  tx: Transaction,
  write: EventWriter,
  webhook: WebhookRow,
  head: number,
): Promise<boolean> {
  const { id, ownerId } = webhook;
  const rows = await tx.db
    .selectFrom('events')
    .selectAll()
    .where((where) => where.between('seq', webhook.throughSeq + 1, head))
    .where('type', 'in', JSON.parse(webhook.events) as string[])
    .orderBy('seq')
    .limit(PAGE_SIZE)
    .execute();
  let viewer: Actor | undefined;
  for (const row of rows) {
    viewer ??= await viewerOf(tx.db, webhook);
    const payload = await write(tx.db, viewer, toLoggedEvent(row));
    const facts = { userId: ownerId, sourceId: String(row.seq), subject: row.type };
    if (payload) await post(tx, { ...webhookLane(id), ...facts, payload });
  }
  const throughSeq = rows[PAGE_SIZE - 1]?.seq ?? head;
  await tx.db.updateTable('webhooks').set({ throughSeq }).where('id', '=', id).execute();
  return throughSeq < head;
}

export function startWebhooks(store: Store, write: EventWriter): AsyncDisposable {
  return follow(store, WebhookEventType.options, async (head) => {
    if ((await behind(store.db, head)).length === 0) return false;
    return store.write(SYSTEM, async (tx) => {
      let hasMore = false;
      for (const webhook of await behind(tx.db, head)) {
        if (await fanOut(tx, write, webhook, head)) hasMore = true;
      }
      return hasMore;
    });
  });
}
