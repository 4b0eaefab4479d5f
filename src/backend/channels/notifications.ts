// The dashboard's list of notifications.
import type { Selectable } from 'kysely';
import type { JsonObject, Page } from '../../contracts/common.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { Notification, NotificationQuery } from '../../contracts/notification.ts';
import { notFound } from '../base/errors.ts';
import { readPage, sortedBy } from '../store/queries.ts';
import type { Database } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';

function withDashboard(others: string): Notification['channels'] {
  return ['dashboard', ...(JSON.parse(others) as Notification['channels'])];
}

export function toNotification(row: Selectable<Database['notifications']>): Notification {
  return {
    ...row,
    channels: withDashboard(row.channels),
    deliveredVia: withDashboard(row.deliveredVia),
    data: JSON.parse(row.data) as JsonObject,
    read: row.readAt !== null,
    dismissed: false,
  };
}

export function emitRead(tx: Transaction, userId: string, entityId: string): Promise<void> {
  return tx.emit({
    type: 'notification.read',
    entityType: 'notification',
    entityId,
    data: { userId },
    audit: false,
  });
}

export async function listNotifications(
  { db }: Store,
  actor: Actor,
  query: NotificationQuery,
): Promise<Page<Notification>> {
  let rows = db
    .selectFrom('notifications')
    .selectAll()
    .where((where) => where.and({ userId: actor.id, type: query.type }));
  if (query.unread !== undefined) rows = rows.where('readAt', query.unread ? 'is' : 'is not', null);
  const { items, pagination } = await readPage(sortedBy(rows, query.sort), query);
  return { items: items.map(toNotification), pagination };
}

/** Without an id, all of them. */
export function markRead(store: Store, actor: Actor, id?: string): Promise<void> {
  return store.write(actor, async (tx) => {
    const own = { userId: actor.id, id };
    const found = await tx.db
      .selectFrom('notifications')
      .select('id')
      .where((where) => where.and(own))
      .limit(1)
      .execute();
    if (id && found.length === 0) throw notFound('notification', id);
    await tx.db
      .updateTable('notifications')
      .set({ readAt: tx.now })
      .where((where) => where.and(own))
      .where('readAt', 'is', null)
      .execute();
    await emitRead(tx, actor.id, id ?? actor.id);
  });
}
