// The complaints and wishes in a piece of feedback, and the themes that they fall under.
import type { FeedbackPayload } from '../../contracts/feedback.ts';
import { oneLine, shorten } from '../base/text.ts';
import { newId } from '../store/ids.ts';
import { flag } from '../store/schema.ts';
import type { Db } from '../store/schema.ts';
import type { Transaction } from '../store/transaction.ts';
import { sharedSubject, topicsOf } from './wording.ts';

const MAX_REMARKS = 30;
const MAX_REMARK = 500;
const REMARKS_COMPARED = 200;
const LOW_SCORE = 5;
const MAX_THEME_WORDS = 3;

export interface Remark {
  text: string;
  themes: string[];
  /** Earlier remarks that turn out to share a theme with it. */
  links: { remarkId: string; theme: string }[];
}

export function isRejection({ decision }: FeedbackPayload): boolean {
  return decision?.decision === 'rejected' || decision?.decision === 'needs_work';
}

export function complaintsIn(feedback: FeedbackPayload): string[] {
  const { decision, scores = [], annotations = [], retrospective, checklist } = feedback;
  const texts = [
    ...(isRejection(feedback) ? [decision?.reason, feedback.freeText?.generalNotes] : []),
    ...(decision?.blockers ?? []),
    ...(decision?.suggestions ?? []),
    feedback.freeText?.disliked,
    ...annotations.filter(({ type }) => type !== 'praise').map(({ text }) => text),
    ...scores.filter(({ score }) => score < LOW_SCORE).map(({ comment }) => comment),
    ...[...(retrospective?.start ?? []), ...(retrospective?.stop ?? [])].map(({ text }) => text),
    ...Object.values(checklist?.notes ?? {}),
  ];
  const lines = texts.map((text) => shorten(oneLine(text ?? ''), MAX_REMARK));
  return [...new Set(lines)].filter(Boolean).slice(0, MAX_REMARKS);
}

async function latestRemarks(db: Db, audience: string) {
  const remarks = await db
    .selectFrom('remarks')
    .select(['id', 'text'])
    .where('audience', '=', audience)
    .orderBy('id', 'desc')
    .limit(REMARKS_COMPARED)
    .execute();
  const ids = remarks.map(({ id }) => id);
  const themes = await db
    .selectFrom('remarkThemes')
    .selectAll()
    .where('remarkId', 'in', ['', ...ids])
    .execute();
  const byRemark = Map.groupBy(themes, ({ remarkId }) => remarkId);
  return remarks.map((remark) => ({
    ...remark,
    themes: byRemark.get(remark.id)?.map(({ theme }) => theme) ?? [],
  }));
}

/** A usual topic is known by its words. Any other theme is found when two remarks share theirs. */
export async function themeRemarks(
  db: Db,
  audience: string | null,
  texts: string[],
): Promise<Remark[]> {
  const earlier = audience && texts.length > 0 ? await latestRemarks(db, audience) : [];
  return texts.map((text) => {
    const topics = topicsOf(text);
    const alike = earlier
      .map((other) => ({ ...other, shared: sharedSubject(other.text, text) }))
      .filter(({ shared, themes }) => shared.length > 0 && !topics.some((t) => themes.includes(t)))
      .sort((a, b) => b.shared.length - a.shared.length);
    if (!alike[0]) return { text, themes: topics, links: [] };
    const found = alike.flatMap(({ themes, text: said }) =>
      themes.filter((theme) => !topicsOf(said).includes(theme)),
    );
    const theme = found[0] ?? alike[0].shared.slice(0, MAX_THEME_WORDS).join(' ');
    const links = alike
      .filter(({ themes }) => !themes.includes(theme))
      .map(({ id }) => ({ remarkId: id, theme }));
    return { text, themes: [...new Set([...topics, theme])], links };
  });
}

export async function storeRemarks(
  tx: Transaction,
  source: { feedbackId: string; audience: string; about: string; feedback: FeedbackPayload },
  remarks: Remark[],
): Promise<void> {
  const { feedback, ...facts } = source;
  for (const { text, themes, links } of remarks) {
    const id = newId();
    await tx.db
      .insertInto('remarks')
      .values({ ...facts, id, text, isRejection: flag(isRejection(feedback)), createdAt: tx.now })
      .execute();
    const rows = [...themes.map((theme) => ({ remarkId: id, theme })), ...links];
    if (rows.length === 0) continue;
    await tx.db
      .insertInto('remarkThemes')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
