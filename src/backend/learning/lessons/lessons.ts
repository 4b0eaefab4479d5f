import type { Actor } from '../../../contracts/identity.ts';
import type { Lesson, LessonChange } from '../../../contracts/learning.ts';
import type { LessonEvidence } from '../../../contracts/learning-tasks.ts';
import { AppError, notFound } from '../../base/errors.ts';
import { requireScope } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { audienceKind, BUILDS, changeLessonRow, chatsOf } from './records.ts';
import type { LessonRow } from './records.ts';

const REVIEWS_COMPARED = 50;
const REVIEWS_TO_JUDGE = 5;

type Effect = NonNullable<Lesson['effect']>;

/** The latest reviews on one side of a moment, and how many were rejections on the theme. */
async function tally(
  db: Db,
  { audience, theme }: LessonRow,
  side: '<=' | '>',
  moment: string,
): Promise<Effect['before']> {
  const reviews = await db
    .selectFrom('feedback')
    .select(({ exists, selectFrom }) =>
      exists(
        selectFrom('remarks')
          .innerJoin('remarkThemes', 'remarkThemes.remarkId', 'remarks.id')
          .select('remarks.id')
          .whereRef('remarks.feedbackId', '=', 'feedback.id')
          .where((where) => where.and({ theme, isRejection: 1 })),
      ).as('isOnTheme'),
    )
    .where('audience', '=', audience)
    .where('decision', 'in', ['approved', 'rejected', 'needs_work'])
    .where('timestamp', side, moment)
    .orderBy('timestamp', 'desc')
    .limit(REVIEWS_COMPARED)
    .execute();
  return { reviews: reviews.length, rejections: reviews.filter((each) => each.isOnTheme).length };
}

async function effectOf(db: Db, row: LessonRow, acceptedAt: string): Promise<Effect> {
  const before = await tally(db, row, '<=', acceptedAt);
  const since = await tally(db, row, '>', acceptedAt);
  if (since.reviews < REVIEWS_TO_JUDGE) return { before, since, verdict: 'too_early' };
  const hasFallen = since.rejections * before.reviews < before.rejections * since.reviews;
  return { before, since, verdict: hasFallen ? 'fell' : 'not_fallen' };
}

async function toLesson(db: Db, { updatedAt, ...row }: LessonRow): Promise<Lesson> {
  return {
    ...row,
    audience: audienceKind(row.audience),
    evidence: JSON.parse(row.evidence) as LessonEvidence[],
    effect: row.acceptedAt ? await effectOf(db, { ...row, updatedAt }, row.acceptedAt) : null,
  };
}

function lessonsOf(db: Db, actor: Actor) {
  return db
    .selectFrom('lessons')
    .selectAll()
    .where('audience', 'in', [BUILDS, chatsOf(actor.id)]);
}

export async function listLessons({ db }: Store, actor: Actor): Promise<Lesson[]> {
  requireScope(actor, 'learning:read');
  const rows = await lessonsOf(db, actor).orderBy('id', 'desc').execute();
  return Promise.all(rows.map((row) => toLesson(db, row)));
}

export function changeLesson(
  store: Store,
  actor: Actor,
  id: string,
  change: LessonChange,
): Promise<Lesson> {
  requireScope(actor, 'learning:write');
  return store.write(actor, async (tx) => {
    const row = await lessonsOf(tx.db, actor).where('id', '=', id).executeTakeFirst();
    if (!row) throw notFound('lesson', id);
    if (row.acceptedAt === null) {
      throw new AppError('CONFLICT', 'This lesson has not been accepted in the queue.');
    }
    return toLesson(tx.db, await changeLessonRow(tx, id, change));
  });
}
