// Turns events into notifications and their deliveries, which commit with the cursor.
import { isOpen } from '../../../contracts/task.ts';
import { readTask } from '../../decisions/task-records.ts';
import { SYSTEM } from '../../identity/access.ts';
import { presentUsers } from '../../identity/users.ts';
import { toLoggedEvent } from '../../store/event-log.ts';
import type { LoggedEvent } from '../../store/event-log.ts';
import { newId } from '../../store/ids.ts';
import { readMeta, writeMeta } from '../../store/meta.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Channels } from '../channels.ts';
import { follow } from '../following.ts';
import { emitRead, toNotification } from '../notifications.ts';
import { later, post } from '../outbox/lanes.ts';
import { NOTICE_EVENTS, noticeOf } from './notices.ts';
import type { Notice } from './notices.ts';
import { toPerson, toTeam } from './routing.ts';
import { aboutWaitingChat } from './task-notices.ts';

/** Its subject is the task, so an answer cancels it. */
export const UNANSWERED_JOB = 'task.unanswered';

const PATIENCE = { variable: 'GOOSEFACTORY_NOTIFY_AFTER_SECONDS', seconds: 120 };
const CURSOR = 'notifiedThrough';
const PAGE_SIZE = 100;
const TASK_CLOSINGS = ['task.completed', 'task.withdrawn'];
const FOLLOWED = [...NOTICE_EVENTS, ...TASK_CLOSINGS];

type Cause = Pick<LoggedEvent, 'entityType' | 'entityId' | 'pipelineId' | 'createdAt'>;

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

function audienceOf(db: Db, { userIds, roles }: Notice): Promise<{ id: string }[]> {
  return presentUsers(db)
    .select('id')
    .where((where) =>
      where.or([
        ...userIds.map((id) => where('id', '=', id)),
        ...roles.map((role) => where('role', '=', role)),
      ]),
    )
    .execute();
}

async function tell(channels: Channels, tx: Transaction, notice: Notice, cause: Cause) {
  const { type, title, body, actionUrl } = notice;
  const { entityType, entityId, pipelineId, createdAt } = cause;
  for (const { id: userId } of await audienceOf(tx.db, notice)) {
    const outgoing = await toPerson(channels, tx.db, userId, notice);
    const row = await tx.db
      .insertInto('notifications')
      .values({
        id: newId(),
        userId,
        type,
        title,
        body,
        actionUrl,
        entityType,
        entityId,
        createdAt,
        data: JSON.stringify({ pipelineId }),
        channels: JSON.stringify([...new Set(outgoing.map(({ channel }) => channel))]),
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    for (const each of outgoing) await post(tx, { ...each, sourceId: row.id });
    await tx.emit({
      type: 'notification.created',
      entityType: 'notification',
      entityId: row.id,
      data: { notification: toNotification(row) },
      audit: false,
    });
  }
  const shared = toTeam(channels, notice);
  if (shared) await post(tx, shared);
}

function patienceMs({ config }: Channels): number {
  try {
    return 1000 * (config.getNumber(PATIENCE.variable) ?? PATIENCE.seconds);
  } catch {
    // A broken config file has its own message, and must not hold up every notice.
    return 1000 * PATIENCE.seconds;
  }
}

async function notify(channels: Channels, tx: Transaction, event: LoggedEvent): Promise<void> {
  if (TASK_CLOSINGS.includes(event.type)) return settle(tx, event.entityId);
  const notice = await noticeOf(tx.db, event);
  if (notice === 'later') {
    await tx.enqueue(UNANSWERED_JOB, event.entityId, later(event.createdAt, patienceMs(channels)));
  } else if (notice) await tell(channels, tx, notice, event);
}

/** The person has left a chat that waits for them. */
export function tellOfUnanswered(channels: Channels, taskId: string): Promise<void> {
  return channels.store.write(SYSTEM, async (tx) => {
    const task = await readTask(tx.db, taskId);
    const told = tx.db.selectFrom('notifications').select('id').where('entityId', '=', taskId);
    if (!isOpen(task) || (await told.executeTakeFirst())) return;
    const cause = { entityType: 'task', entityId: taskId, pipelineId: null, createdAt: tx.now };
    await tell(channels, tx, aboutWaitingChat(task), cause);
  });
}

/** Says whether there is more. */
async function notifyOfPage(channels: Channels, tx: Transaction, head: number): Promise<boolean> {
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
  for (const row of rows) await notify(channels, tx, toLoggedEvent(row));
  const through = rows[PAGE_SIZE - 1]?.seq ?? head;
  await writeMeta(tx, CURSOR, String(through));
  return through < head;
}

/** It begins with the events that came while no worker ran. */
export function startNotifying(channels: Channels): AsyncDisposable {
  const { store } = channels;
  return follow(store, FOLLOWED, (head) =>
    store.write(SYSTEM, (tx) => notifyOfPage(channels, tx, head)),
  );
}
