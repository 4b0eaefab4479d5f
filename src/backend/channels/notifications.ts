import type { Selectable } from 'kysely';
import type { JsonObject, Page } from '../../contracts/common.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { Notification, NotificationQuery } from '../../contracts/notification.ts';
import { notFound } from '../base/errors.ts';
import { inBackground } from '../base/log.ts';
import { SYSTEM } from '../identity/access.ts';
import { presentUsers } from '../identity/users.ts';
import { toLoggedEvent } from '../store/event-log.ts';
import type { LoggedEvent } from '../store/event-log.ts';
import { newId } from '../store/ids.ts';
import { readMeta, writeMeta } from '../store/meta.ts';
import { readPage, sortedBy } from '../store/queries.ts';
import type { Database } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { NOTICE_EVENTS, noticeOf } from './notices.ts';

const CURSOR = 'notifiedThrough';
const PAGE_SIZE = 200;
const TASK_CLOSINGS = ['task.completed', 'task.withdrawn'];
const FOLLOWED = [...NOTICE_EVENTS, ...TASK_CLOSINGS];

function toNotification(row: Selectable<Database['notifications']>): Notification {
  const delivery = { channels: ['dashboard' as const], deliveredVia: ['dashboard' as const] };
  return {
    ...row,
    ...delivery,
    data: JSON.parse(row.data) as JsonObject,
    read: row.readAt !== null,
    dismissed: false,
  };
}

function emitRead(tx: Transaction, userId: string, entityId: string): Promise<void> {
  return tx.emit({
    type: 'notification.read',
    entityType: 'notification',
    entityId,
    data: { userId },
    audit: false,
  });
}

/** A task that is closed needs nobody's attention any more. */
async function settle(tx: Transaction, taskId: string): Promise<void> {
  const rows = await tx.db
    .updateTable('notifications')
    .set({ readAt: tx.now })
    .where('entityId', '=', taskId)
    .where('readAt', 'is', null)
    .returning(['id', 'userId'])
    .execute();
  for (const { id, userId } of rows) await emitRead(tx, userId, id);
}

async function notify(tx: Transaction, event: LoggedEvent): Promise<void> {
  if (TASK_CLOSINGS.includes(event.type)) return settle(tx, event.entityId);
  const found = await noticeOf(tx.db, event);
  if (!found) return;
  const { userIds: named, ...notice } = found;
  const userIds = event.privateTo ? [event.privateTo] : named;
  const deciders = presentUsers(tx.db)
    .select('id')
    .where('role', 'in', ['owner', 'admin', 'operator']);
  const { entityType, entityId, pipelineId, createdAt } = event;
  for (const userId of new Set(userIds ?? (await deciders.execute()).map(({ id }) => id))) {
    const row = await tx.db
      .insertInto('notifications')
      .values({
        ...notice,
        id: newId(),
        userId,
        entityType,
        entityId,
        createdAt,
        data: JSON.stringify({ pipelineId }),
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    const data = { notification: toNotification(row) };
    await tx.emit({
      type: 'notification.created',
      entityType: 'notification',
      entityId: row.id,
      data,
      audit: false,
    });
  }
}

/** The cursor commits with what it stands for, so each event notifies once. Says if there is more. */
async function notifyOfPage(tx: Transaction, head: number): Promise<boolean> {
  const cursor = Number((await readMeta(tx.db, CURSOR)) ?? 0);
  if (cursor >= head) return false;
  const rows = await tx.db
    .selectFrom('events')
    .selectAll()
    .where((where) => where.between('seq', cursor + 1, head))
    .where('type', 'in', FOLLOWED)
    .orderBy('seq')
    .limit(PAGE_SIZE)
    .execute();
  for (const row of rows) await notify(tx, toLoggedEvent(row));
  const isFull = rows.length === PAGE_SIZE;
  await writeMeta(tx, CURSOR, String(isFull ? rows.at(-1)?.seq : head));
  return isFull;
}

/** Turns events into notifications, beginning with those that came while no worker ran. */
export function startNotifying(store: Store): AsyncDisposable {
  let line: Promise<unknown> = Promise.resolve();
  let isDue = false;
  const catchUp = (): void => {
    if (isDue) return;
    isDue = true;
    const pass = line.then(async () => {
      isDue = false;
      while (await store.write(SYSTEM, (tx) => notifyOfPage(tx, store.events.head)));
    });
    inBackground('Notifying', pass);
    line = Promise.allSettled([pass]);
  };
  const stop = store.events.on(({ type }) => FOLLOWED.includes(type) && catchUp());
  catchUp();
  return {
    async [Symbol.asyncDispose]() {
      stop();
      await line;
    },
  };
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
