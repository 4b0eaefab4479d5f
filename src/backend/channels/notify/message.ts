// The words that a channel sends: one notice, or a digest of those that were held.
import { isOpen } from '../../../contracts/task.ts';
import { plural } from '../../base/plural.ts';
import { redact } from '../../base/redaction.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { readTask } from '../../decisions/task-records.ts';
import { presentUsers } from '../../identity/users.ts';
import { publicUrlOf } from '../../store/meta.ts';
import type { Db } from '../../store/schema.ts';
import type { DeliveryRow } from '../outbox/lanes.ts';
import { preferencesOf } from './reach.ts';

const MAX_TITLE = 200;
const MAX_LISTED = 30;
/** What could reorder or hide the rest of a line. */
const UNSEEN = /(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;
const DEEP_LINKS: Record<string, string> = { task: 'task', board: 'pipeline' };

export interface NoticePayload {
  title: string;
  body: string | null;
  /** In the window, such as `/#/task/ID`. */
  place: string | null;
  taskId: string | null;
}

export interface Line {
  title: string;
  link: string | null;
}

export interface Message extends NoticePayload, Line {
  /** What a digest lists. */
  items: Line[];
}

export function plain(text: string): string {
  return redact(text).replaceAll(UNSEEN, '').toWellFormed();
}

/** With no web address to link to, the desktop app opens it. */
export async function linker(
  db: Db,
  userId: string | null,
): Promise<(place: string | null) => string | null> {
  const origin =
    (await publicUrlOf(db)) ?? (userId ? (await preferencesOf(db, userId)).linkOrigin : null);
  return (place) => {
    if (origin) return origin + (place ?? '/');
    const [, , screen = '', id] = place?.split('/') ?? [];
    return DEEP_LINKS[screen] && id ? `goosefactory://${DEEP_LINKS[screen]}/${id}` : null;
  };
}

async function stillMatters(db: Db, row: DeliveryRow, taskId: string | null): Promise<boolean> {
  if (taskId) {
    const exists = await db.selectFrom('tasks').select('id').where('id', '=', taskId).execute();
    if (exists.length === 0 || !isOpen(await readTask(db, taskId))) return false;
  }
  if (!row.isHeld) return true;
  const notification = db.selectFrom('notifications').where('id', '=', row.sourceId ?? '');
  return !(await notification.select('readAt').executeTakeFirst())?.readAt;
}

/** Nothing if every task in it is closed by now, or its person has been removed. */
export async function composeMessage(db: Db, batch: DeliveryRow[]): Promise<Message | undefined> {
  const userId = batch[0]?.userId ?? null;
  const person = presentUsers(db).select('id');
  if (userId && !(await person.where('id', '=', userId).executeTakeFirst())) return undefined;
  const linkTo = await linker(db, userId);
  // A digest has only the latest word on each task.
  const latest = new Map<string, Message>();
  for (const row of batch.toSorted((first, second) => (first.id < second.id ? -1 : 1))) {
    const notice = JSON.parse(row.payload) as NoticePayload;
    if (!(await stillMatters(db, row, notice.taskId))) continue;
    latest.set(notice.taskId ?? row.id, {
      ...notice,
      title: shorten(oneLine(plain(notice.title)), MAX_TITLE),
      body: notice.body && plain(notice.body),
      link: linkTo(notice.place),
      items: [],
    });
  }
  const notices = [...latest.values()];
  if (notices.length < 2) return notices[0];
  const unlisted = notices.length - MAX_LISTED;
  return {
    title: `${plural(notices.length, 'update')} from GooseFactory`,
    body: unlisted > 0 ? `The first ${MAX_LISTED} are listed.` : null,
    place: null,
    link: linkTo(null),
    taskId: null,
    items: notices.slice(0, MAX_LISTED),
  };
}

/** For email and Signal. */
export function asText({ title, body, link, items }: Message): string {
  const listed = items.map((item) => [`- ${item.title}`, item.link].filter(Boolean).join('\n  '));
  return [title, body, ...listed, link].filter(Boolean).join('\n\n');
}
