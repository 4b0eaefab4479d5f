import type { Selectable, Updateable } from 'kysely';
import type { LessonAudience } from '../../../contracts/learning-tasks.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';

const MAX_IN_FORCE = 30;

export const BUILDS = 'builds';

export type LessonRow = Selectable<Database['lessons']>;
export type LessonInForce = Pick<LessonRow, 'id' | 'theme' | 'text'>;

export function chatsOf(userId: string): string {
  return `chats:${userId}`;
}

export function personIn(audience: string): string | null {
  return audience === BUILDS ? null : audience.slice(audience.indexOf(':') + 1);
}

export function audienceKind(audience: string): LessonAudience {
  return audience === BUILDS ? 'builds' : 'chats';
}

/** The latest, if there are more than a prompt or a checklist can bear. */
export function lessonsInForce(db: Db, audience: string): Promise<LessonInForce[]> {
  return db
    .selectFrom('lessons')
    .select(['id', 'theme', 'text'])
    .where((where) => where.and({ audience, status: 'active' }))
    .orderBy('id', 'desc')
    .limit(MAX_IN_FORCE)
    .execute();
}

/** For a model to read. Empty if there are none. */
export function lessonsAsText(lessons: readonly LessonInForce[]): string {
  if (lessons.length === 0) return '';
  const points = lessons.map(({ text }) => `- ${text.replaceAll('\n', '\n  ')}`);
  return ['The person has accepted these lessons from earlier reviews:', ...points].join('\n');
}

export async function changeLessonRow(
  tx: Transaction,
  id: string,
  change: Updateable<Database['lessons']>,
): Promise<LessonRow> {
  const row = await tx.db
    .updateTable('lessons')
    .set({ ...change, updatedAt: tx.now })
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
  const data = { lessonId: id, status: row.status };
  const privateTo = personIn(row.audience);
  await tx.emit({ type: 'lesson.updated', entityType: 'lesson', entityId: id, privateTo, data });
  return row;
}
