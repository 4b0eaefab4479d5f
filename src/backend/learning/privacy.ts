// What is recorded, and taking it out or away.
import { ModalMetrics } from '../../contracts/feedback.ts';
import type { FeedbackEvent } from '../../contracts/feedback.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { EraseQuery, Recording } from '../../contracts/learning.ts';
import { withdraw } from '../decisions/asking.ts';
import { requireScope } from '../identity/access.ts';
import { visibleTo } from '../identity/visibility.ts';
import { readMeta, writeMeta } from '../store/meta.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { BUILDS, chatsOf } from './lessons/records.ts';

const SETTING = 'recording';
const EVENTS_AT_ONCE = 500;

export async function recordingIn(db: Db): Promise<Recording> {
  const saved = await readMeta(db, SETTING);
  return saved ? (JSON.parse(saved) as Recording) : { decisions: true, behaviour: true };
}

function emit(tx: Transaction, type: string, data: object): Promise<void> {
  return tx.emit({ type, entityType: 'feedback', entityId: SETTING, data });
}

export function getRecording({ db }: Store, actor: Actor): Promise<Recording> {
  requireScope(actor, 'feedback:read');
  return recordingIn(db);
}

export function changeRecording(
  store: Store,
  actor: Actor,
  change: Partial<Recording>,
): Promise<Recording> {
  requireScope(actor, 'learning:write');
  return store.write(actor, async (tx) => {
    const recording = { ...(await recordingIn(tx.db)), ...change };
    await writeMeta(tx, SETTING, JSON.stringify(recording));
    await emit(tx, 'feedback.recording_changed', recording);
    return recording;
  });
}

/** Keeps what was said, and drops how it came to be said. */
export function withoutBehaviour(event: FeedbackEvent): FeedbackEvent {
  const { comparison, estimation, batchDecisions, ranking, checklist, temperature } =
    event.feedback;
  const meta = Object.entries(event.meta).filter(([name]) => !(name in ModalMetrics.shape));
  return {
    ...event,
    meta: Object.fromEntries(meta) as FeedbackEvent['meta'],
    feedback: {
      ...event.feedback,
      comparison: comparison && { ...comparison, timeOnA_ms: undefined, timeOnB_ms: undefined },
      estimation: estimation && { ...estimation, hoveredValues: undefined },
      batchDecisions: batchDecisions?.map((each) => ({
        ...each,
        timeMs: 0,
        flippedForDetails: false,
      })),
      ranking: ranking && { ...ranking, rankingChanges: 0, expandedItems: [] },
      checklist: checklist && { ...checklist, checkOrder: [] },
      temperature: temperature && { ...temperature, dragJourney: [] },
    },
  };
}

/** A page at a time, by id. */
export async function* allFeedback(db: Db, actor: Actor): AsyncGenerator<FeedbackEvent[]> {
  for (let after = ''; ;) {
    const rows = await db
      .selectFrom('feedback')
      .select(['id', 'event'])
      .where('id', '>', after)
      .where(visibleTo(actor))
      .orderBy('id')
      .limit(EVENTS_AT_ONCE)
      .execute();
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map(({ event }) => JSON.parse(event) as FeedbackEvent);
    after = last.id;
  }
}

async function eraseBehaviour(tx: Transaction): Promise<void> {
  for await (const events of allFeedback(tx.db, tx.actor)) {
    for (const event of events) {
      await tx.db
        .updateTable('feedback')
        .set({ event: JSON.stringify(withoutBehaviour(event)), waitedMs: null, modalMs: null })
        .where('id', '=', event.id)
        .execute();
    }
  }
}

/** Accepted lessons and rules stay, without their evidence. So does what is private to others. */
async function eraseEverything(tx: Transaction): Promise<void> {
  const proposals = await tx.db
    .selectFrom('tasks')
    .select(['id', 'context'])
    .where('kind', 'in', ['lesson', 'rule'])
    .where(visibleTo(tx.actor))
    .execute();
  for (const { id, context } of proposals) {
    const bare = JSON.stringify(JSON.parse(context), (name, value: unknown) =>
      name === 'evidence' || name === 'wouldHaveMade' ? [] : value,
    );
    await tx.db.updateTable('tasks').set({ context: bare }).where('id', '=', id).execute();
    await withdraw(tx, id, 'What it rested on was erased.');
  }
  const { db, actor } = tx;
  await db.deleteFrom('feedback').where(visibleTo(actor)).execute();
  await db.deleteFrom('predictions').where(visibleTo(actor)).execute();
  await db.deleteFrom('callVerdicts').where(visibleTo(actor, 'ownerId')).execute();
  const seen = db.selectFrom('tasks').select('id').where(visibleTo(actor));
  await db.deleteFrom('ruleProposals').where('taskId', 'in', seen).execute();
  const own = actor.seesAll ? '%' : actor.id;
  await db
    .deleteFrom('tallies')
    .where(({ or, eb }) => or([eb('key', 'not like', '% of %'), eb('key', 'like', `% of ${own}%`)]))
    .execute();
  const lessons = db
    .selectFrom('lessons')
    .select('id')
    .where(({ or, eb }) => or([eb('audience', '=', BUILDS), eb('audience', 'like', chatsOf(own))]));
  await db
    .deleteFrom('lessons')
    .where('id', 'in', lessons)
    .where('acceptedAt', 'is', null)
    .execute();
  await db.updateTable('lessons').set({ evidence: '[]' }).where('id', 'in', lessons).execute();
}

export function eraseFeedback(store: Store, actor: Actor, { what }: EraseQuery): Promise<void> {
  requireScope(actor, 'learning:write');
  return store.write(actor, async (tx) => {
    await (what === 'behaviour' ? eraseBehaviour(tx) : eraseEverything(tx));
    await emit(tx, 'feedback.erased', { what });
  });
}
