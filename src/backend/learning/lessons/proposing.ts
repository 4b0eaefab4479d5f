// Feedback that repeats becomes a proposed lesson.
import type { LessonEvidence } from '../../../contracts/learning-tasks.ts';
import { ask } from '../../decisions/asking.ts';
import { newId } from '../../store/ids.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { mostTypical } from '../wording.ts';
import { audienceKind, BUILDS, personIn } from './records.ts';
import type { LessonRow } from './records.ts';

const REPEATS = 3;
const MAX_EVIDENCE = 10;
const REMARKS_CONSULTED = 100;

function evidenceOf({ evidence }: LessonRow): LessonEvidence[] {
  return JSON.parse(evidence) as LessonEvidence[];
}

/** One remark from each review that no lesson rests on yet. */
async function freshEvidence(
  db: Db,
  audience: string,
  theme: string,
  lessons: LessonRow[],
): Promise<LessonEvidence[]> {
  const own = lessons.filter((lesson) => lesson.theme === theme);
  if (own.some(({ status }) => status === 'proposed' || status === 'active')) return [];
  const since =
    own
      .map(({ updatedAt }) => updatedAt)
      .sort()
      .at(-1) ?? '';
  const remarks = await db
    .selectFrom('remarkThemes')
    .innerJoin('remarks', 'remarks.id', 'remarkThemes.remarkId')
    .select(['feedbackId', 'text', 'about', 'createdAt as at'])
    .where((where) => where.and({ theme, audience }))
    .where('createdAt', '>', since)
    .orderBy('remarkId', 'desc')
    .limit(REMARKS_CONSULTED)
    .execute();
  const used = new Set(lessons.flatMap(evidenceOf).map((each) => each.feedbackId + each.text));
  const unused = remarks.filter(({ feedbackId, text }) => !used.has(feedbackId + text));
  return [...new Map(unused.map((remark) => [remark.feedbackId, remark])).values()];
}

function lessonText(audience: string, evidence: LessonEvidence[]): string {
  const remark = mostTypical(evidence.map(({ text }) => text));
  const earlier = audience === BUILDS ? 'builds were' : 'work was';
  return `Avoid what earlier ${earlier} criticised for: “${remark}”`;
}

export async function proposeLessons(
  tx: Transaction,
  audience: string,
  themes: string[],
): Promise<void> {
  for (const theme of themes) {
    const lessons = await tx.db
      .selectFrom('lessons')
      .selectAll()
      .where('audience', '=', audience)
      .execute();
    const evidence = (await freshEvidence(tx.db, audience, theme, lessons)).slice(0, MAX_EVIDENCE);
    if (evidence.length < REPEATS) continue;
    const id = newId();
    const text = lessonText(audience, evidence);
    const times = { createdAt: tx.now, updatedAt: tx.now };
    const row = { id, audience, theme, text, evidence: JSON.stringify(evidence), ...times };
    await tx.db
      .insertInto('lessons')
      .values({ ...row, status: 'proposed' })
      .execute();
    await ask(tx, {
      type: 'decision',
      title: `Keep a lesson about ${theme}?`,
      priority: 'low',
      assigneeId: personIn(audience),
      context: {
        kind: 'lesson',
        summary: text,
        lessonId: id,
        theme,
        audience: audienceKind(audience),
        evidence,
      },
    });
  }
}
