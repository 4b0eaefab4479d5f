import { isDeepStrictEqual } from 'node:util';
import type { Page } from '../../contracts/common.ts';
import type { LoggedPayloads } from '../../contracts/events.ts';
import type { FeedbackEvent, FeedbackQuery, NewFeedback } from '../../contracts/feedback.ts';
import type { Actor } from '../../contracts/identity.ts';
import { AppError, invalid } from '../base/errors.ts';
import { requireScope } from '../identity/access.ts';
import { visibleTo } from '../identity/visibility.ts';
import { newId } from '../store/ids.ts';
import { readPage, sortedBy } from '../store/queries.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { enrichment, scoreOf } from './enriching.ts';
import { proposeLessons } from './lessons/proposing.ts';
import { BUILDS, chatsOf } from './lessons/records.ts';
import { recordingIn, withoutBehaviour } from './privacy.ts';
import { complaintsIn, storeRemarks, themeRemarks } from './remarks.ts';

const MAX_EVENT_CHARS = 1_000_000;

interface Source {
  audience: string | null;
  privateTo: string | null;
  /** From the question to this answer. */
  waitedMs?: number;
}

async function wasStoredBefore(db: Db, event: FeedbackEvent): Promise<boolean> {
  const row = await db
    .selectFrom('feedback')
    .select('event')
    .where('id', '=', event.id)
    .executeTakeFirst();
  if (!row) return false;
  const said = (whole: FeedbackEvent): unknown =>
    JSON.parse(JSON.stringify(withoutBehaviour(whole).feedback));
  if (isDeepStrictEqual(said(JSON.parse(row.event) as FeedbackEvent), said(event))) return true;
  throw new AppError('CONFLICT', `Other feedback has the id ${event.id}.`);
}

async function insertFeedback(
  tx: Transaction,
  whole: FeedbackEvent,
  source: Source,
): Promise<void> {
  const { id, timestamp, sessionId, pipelineId, modalType, feedback, meta } = whole;
  const event = JSON.stringify(whole);
  if (event.length > MAX_EVENT_CHARS)
    throw invalid('feedback', 'The feedback is larger than 1 MB.');
  const facts = { pipelineId, modalType, decision: feedback.decision?.decision ?? null };
  const figures = { ...source, modalMs: meta.timeToDecisionMs, score: scoreOf(feedback) };
  await tx.db
    .insertInto('feedback')
    .values({ ...facts, ...figures, id, timestamp, sessionId, actorId: tx.actor.id, event })
    .execute();
  const scores = feedback.scores?.map(({ dimension, score }) => ({
    feedbackId: id,
    dimension,
    score,
  }));
  if (scores?.length) await tx.db.insertInto('scores').values(scores).execute();

  const data: LoggedPayloads['feedback.received'] = { feedbackId: id, ...facts };
  // A decision is in the trail already, under its task.
  const about = {
    entityType: 'feedback',
    entityId: id,
    pipelineId,
    privateTo: source.privateTo,
    data,
  };
  await tx.emit({ ...about, type: 'feedback.received', audit: whole.taskId ? false : undefined });
  await tx.emit({ ...about, type: 'feedback.processed', audit: false });
}

/** Stores it enriched, and proposes what it teaches. While recording is off, it is dropped. */
export async function addFeedback(
  tx: Transaction,
  given: NewFeedback & Pick<FeedbackEvent, 'taskId'>,
  source: Source,
): Promise<{ id: string }> {
  const { id = newId(), pipelineId = null, pipelineStage = null, feedback } = given;
  const { audience } = source;
  const recording = await recordingIn(tx.db);
  if (!recording.decisions) return { id };
  const at = new Date(given.timestamp ?? tx.now);
  const remarks = await themeRemarks(tx.db, audience, complaintsIn(feedback));
  const meta = { ...(await enrichment(tx.db, given, at, remarks)), ...given.meta };
  const whole = { ...given, id, timestamp: at.toISOString(), pipelineId, pipelineStage, meta };
  if (await wasStoredBefore(tx.db, whole)) return { id };

  if (recording.behaviour) await insertFeedback(tx, whole, source);
  else await insertFeedback(tx, withoutBehaviour(whole), { ...source, waitedMs: undefined });
  if (audience === null) return { id };
  const about = given.workProduct.summary;
  await storeRemarks(tx, { feedbackId: id, audience, about, feedback }, remarks);
  await proposeLessons(tx, audience, [...new Set(remarks.flatMap(({ themes }) => themes))]);
  return { id };
}

export function giveFeedback(
  store: Store,
  actor: Actor,
  given: NewFeedback,
): Promise<{ id: string }> {
  requireScope(actor, 'feedback:write');
  const isOfChat = ['tool_call', 'agent_run'].includes(given.workProduct.type);
  const audience = isOfChat ? chatsOf(actor.id) : BUILDS;
  const privateTo = isOfChat ? actor.id : null;
  return store.write(actor, (tx) => addFeedback(tx, given, { audience, privateTo }));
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
    .where(visibleTo(actor))
    .where((where) => where.and({ pipelineId, modalType, decision }));
  if (since) rows = rows.where('timestamp', '>=', new Date(since).toISOString());
  const { items, pagination } = await readPage(
    sortedBy(rows, query.sort, { createdAt: 'timestamp' }),
    query,
  );
  return { items: items.map(({ event }) => JSON.parse(event) as FeedbackEvent), pagination };
}
