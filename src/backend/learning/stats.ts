import { sql } from 'kysely';
import type { Actor } from '../../contracts/identity.ts';
import type { FeedbackStats, StatsQuery } from '../../contracts/learning.ts';
import { requireScope } from '../identity/access.ts';
import { visibleTo } from '../identity/visibility.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { BUILDS, chatsOf } from './lessons/records.ts';

const THEMES_SHOWN = 20;
const DAYS_SHOWN = 90;

const count = sql<number>`count(*)`;
const approved = sql<number>`count(case when decision = 'approved' then 1 end)`;
const rejected = sql<number>`count(case when decision in ('rejected', 'needs_work') then 1 end)`;
const day = sql<string>`substr(timestamp, 1, 10)`;

function feedbackIn(db: Db, actor: Actor, { since, pipelineId }: StatsQuery) {
  const rows = db
    .selectFrom('feedback')
    .where(visibleTo(actor))
    .where((where) => where.and({ pipelineId }));
  return since ? rows.where('timestamp', '>=', new Date(since).toISOString()) : rows;
}

type Rows = ReturnType<typeof feedbackIn>;

async function spreadOf(
  rows: Rows,
  column: 'waitedMs' | 'modalMs',
): Promise<FeedbackStats['timeToDecide']> {
  const timed = rows.where(column, 'is not', null);
  const { total } = await timed.select(count.as('total')).executeTakeFirstOrThrow();
  const at = async (share: number): Promise<number> => {
    const place = Math.ceil(total * share) - 1;
    const [row] = await timed.select(column).orderBy(column).limit(1).offset(place).execute();
    return row?.[column] ?? 0;
  };
  return total > 0 ? { medianMs: await at(0.5), p90Ms: await at(0.9) } : null;
}

function themesOf(rows: Rows, actor: Actor): Promise<FeedbackStats['themes']> {
  return rows
    .innerJoin('remarks', 'remarks.feedbackId', 'feedback.id')
    .innerJoin('remarkThemes', 'remarkThemes.remarkId', 'remarks.id')
    .where('remarks.audience', 'in', [BUILDS, chatsOf(actor.id)])
    .select('theme')
    .select(sql<number>`count(distinct feedback.id)`.as('count'))
    .select(
      sql<number>`count(distinct case when "isRejection" = 1 then feedback.id end)`.as(
        'rejections',
      ),
    )
    .groupBy('theme')
    .orderBy('count', 'desc')
    .orderBy('theme')
    .limit(THEMES_SHOWN)
    .execute();
}

export async function getFeedbackStats(
  { db }: Store,
  actor: Actor,
  query: StatsQuery,
): Promise<FeedbackStats> {
  requireScope(actor, 'feedback:read');
  const rows = feedbackIn(db, actor, query);
  const verdicts = [approved.as('approved'), rejected.as('rejected')] as const;
  const totals = await rows.select([count.as('total'), ...verdicts]).executeTakeFirstOrThrow();
  const decided = totals.approved + totals.rejected;
  const scores = await rows
    .innerJoin('scores', 'scores.feedbackId', 'feedback.id')
    .select(['dimension', sql<number>`avg(scores.score)`.as('average'), count.as('count')])
    .groupBy('dimension')
    .orderBy('average')
    .execute();
  const modals = await rows
    .select(['modalType', count.as('count')])
    .groupBy('modalType')
    .execute();
  const days = await rows
    .select([day.as('day'), ...verdicts, sql<number | null>`avg(score)`.as('averageScore')])
    .groupBy(day)
    .orderBy(day, 'desc')
    .limit(DAYS_SHOWN)
    .execute();
  return {
    ...totals,
    approvalRate: decided > 0 ? totals.approved / decided : null,
    timeToDecide: await spreadOf(rows, 'waitedMs'),
    timeInModal: await spreadOf(rows, 'modalMs'),
    scoresByDimension: scores as FeedbackStats['scoresByDimension'],
    themes: await themesOf(rows, actor),
    byModalType: Object.fromEntries(modals.map((each) => [each.modalType, each.count])),
    trends: days.reverse(),
  };
}
