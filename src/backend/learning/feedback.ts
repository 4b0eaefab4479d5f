import { isDeepStrictEqual } from 'node:util';
import type { Page } from '../../contracts/common.ts';
import type { LoggedPayloads } from '../../contracts/events.ts';
import type {
  EnrichedMeta,
  FeedbackEvent,
  FeedbackQuery,
  NewFeedback,
} from '../../contracts/feedback.ts';
import type { Actor } from '../../contracts/identity.ts';
import { AppError, invalid } from '../base/errors.ts';
import { requireScope } from '../identity/access.ts';
import { newId } from '../store/ids.ts';
import { readPage, sortedBy } from '../store/queries.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';

const MAX_EVENT_CHARS = 1_000_000;

function timeOfDay(hour: number): EnrichedMeta['timeOfDay'] {
  if (hour < 5 || hour >= 22) return 'night';
  if (hour < 12) return 'morning';
  return hour < 17 ? 'afternoon' : 'evening';
}

/** By this machine's clock and zone. */
async function circumstances(db: Db, sessionId: string, at: Date): Promise<EnrichedMeta> {
  const { earlier } = await db
    .selectFrom('feedback')
    .select(({ fn }) => fn.countAll<number>().as('earlier'))
    .where('sessionId', '=', sessionId)
    .executeTakeFirstOrThrow();
  return {
    timeOfDay: timeOfDay(at.getHours()),
    dayOfWeek: at.toLocaleDateString('en', { weekday: 'long' }),
    sessionFatigue: earlier + 1,
    concurrentModals: 1,
  };
}

async function wasStoredBefore(db: Db, id: string, given: NewFeedback): Promise<boolean> {
  const row = await db
    .selectFrom('feedback')
    .select('event')
    .where('id', '=', id)
    .executeTakeFirst();
  if (!row) return false;
  if (isDeepStrictEqual((JSON.parse(row.event) as FeedbackEvent).feedback, given.feedback))
    return true;
  throw new AppError('CONFLICT', `Other feedback has the id ${id}.`);
}

export async function addFeedback(tx: Transaction, given: NewFeedback): Promise<{ id: string }> {
  const { id = newId(), sessionId, modalType, pipelineId = null, pipelineStage = null } = given;
  if (await wasStoredBefore(tx.db, id, given)) return { id };
  const at = new Date(given.timestamp ?? tx.now);
  const timestamp = at.toISOString();
  const meta = { ...(await circumstances(tx.db, sessionId, at)), ...given.meta };
  const whole: FeedbackEvent = { ...given, id, timestamp, pipelineId, pipelineStage, meta };
  const event = JSON.stringify(whole);
  if (event.length > MAX_EVENT_CHARS)
    throw invalid('feedback', 'The feedback is larger than 1 MB.');

  const facts = { pipelineId, modalType, decision: given.feedback.decision?.decision ?? null };
  await tx.db
    .insertInto('feedback')
    .values({ ...facts, id, timestamp, sessionId, actorId: tx.actor.id, event })
    .execute();
  const data: LoggedPayloads['feedback.received'] = { feedbackId: id, ...facts };
  await tx.emit({
    type: 'feedback.received',
    entityType: 'feedback',
    entityId: id,
    pipelineId,
    data,
  });
  return { id };
}

export function giveFeedback(
  store: Store,
  actor: Actor,
  given: NewFeedback,
): Promise<{ id: string }> {
  requireScope(actor, 'feedback:write');
  return store.write(actor, (tx) => addFeedback(tx, given));
}

export async function listFeedback(
  store: Store,
  actor: Actor,
  query: FeedbackQuery,
): Promise<Page<FeedbackEvent>> {
  requireScope(actor, 'feedback:read');
  const { pipelineId, modalType, decision, since } = query;
  let rows = store.db
    .selectFrom('feedback')
    .select('event')
    .where((where) => where.and({ pipelineId, modalType, decision }));
  if (since) rows = rows.where('timestamp', '>=', new Date(since).toISOString());
  const { items, pagination } = await readPage(
    sortedBy(rows, query.sort, { createdAt: 'timestamp' }),
    query,
  );
  return { items: items.map(({ event }) => JSON.parse(event) as FeedbackEvent), pagination };
}
