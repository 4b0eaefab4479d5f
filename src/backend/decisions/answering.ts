import type { ModalResponse } from '../../contracts/feedback.ts';
import type { Actor } from '../../contracts/identity.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type {
  Answer,
  BulkAnswer,
  BulkOutcome,
  Task,
  TaskContext,
  TaskKind,
} from '../../contracts/task.ts';
import { AppError, invalid } from '../base/errors.ts';
import { requireScope } from '../identity/access.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { MAX_ESCALATION_LEVEL, scheduleClock, slaPayload } from './clock.ts';
import { handOver } from './handling.ts';
import { changeTask, emitTaskEvent, readOpenTask, taskFor } from './task-records.ts';

const DEFAULT_DEFERRAL_MS = 60 * 60 * 1000;

export type DecidedTask<Kind extends TaskKind> = Task & {
  context: Extract<TaskContext, { kind: Kind }>;
};

/**
 * What an approval or a rejection does, for each kind of task. It runs inside the answer's
 * transaction, in any process, so it may use only the store. Throwing refuses the answer.
 */
export type AnswerHandlers = {
  [Kind in TaskKind]: (tx: Transaction, task: DecidedTask<Kind>) => Promise<void>;
};

export interface Queue {
  store: Store;
  answerHandlers: AnswerHandlers;
  /** Sees an approval first. Gives the task back, still open, if that one is not enough. */
  countApproval?(tx: Transaction, open: Task, answer: Answer): Promise<Task | undefined>;
  /** Sees each answer last, in its transaction. `task` is as it was before. */
  learnFrom?(tx: Transaction, task: Task, answer: Answer, modal?: ModalResponse): Promise<void>;
}

async function defer(tx: Transaction, { id }: Task, answer: Answer): Promise<Task> {
  const wanted = answer.decisionData?.until;
  const until = new Date(wanted ?? Date.parse(tx.now) + DEFAULT_DEFERRAL_MS).toISOString();
  if (until <= tx.now) throw invalid('decisionData.until', 'A deferral must end in the future.');
  const task = await changeTask(tx, id, {
    status: 'pending',
    claimedAt: null,
    claimedBy: null,
    deferred: 1,
    decisionNotes: answer.notes ?? null,
    decisionData: JSON.stringify({ until }),
  });
  await emitTaskEvent(
    tx,
    'task.updated',
    task,
    { task },
    { action: 'task.deferred', metadata: { until } },
  );
  await scheduleClock(tx, task);
  return task;
}

async function escalate(tx: Transaction, open: Task, answer: Answer): Promise<Task> {
  const { escalateTo } = answer.decisionData ?? {};
  if (escalateTo) await handOver(tx, open, escalateTo, answer.notes);
  const task = await changeTask(tx, open.id, {
    status: 'escalated',
    deferred: 0,
    decisionData: '{}',
    escalationLevel: Math.min(MAX_ESCALATION_LEVEL, open.escalationLevel + 1),
    decisionNotes: answer.notes ?? null,
  });
  await emitTaskEvent(tx, 'task.escalated', task, slaPayload(task, tx.now));
  await scheduleClock(tx, task);
  return task;
}

async function decide(tx: Transaction, queue: Queue, id: string, answer: Answer): Promise<Task> {
  const task = await changeTask(tx, id, {
    status: 'completed',
    open: 0,
    deferred: 0,
    decision: answer.decision,
    decisionNotes: answer.notes?.trim() || null,
    // A description can be huge, and its pipeline keeps it.
    decisionData: JSON.stringify({ ...answer.decisionData, spec: undefined }),
    decidedAt: tx.now,
    decidedBy: tx.actor.id,
  });
  const data = { task, decision: answer.decision, decidedBy: tx.actor.id };
  await emitTaskEvent(tx, 'task.completed', task, data, { action: `task.${answer.decision}` });
  await tx.cancelJobs(id);
  const handle = queue.answerHandlers[task.context.kind];
  await (handle as (tx: Transaction, task: Task) => Promise<void>)(tx, {
    ...task,
    decisionData: answer.decisionData ?? {},
  });
  return task;
}

export function requireAnswering(actor: Actor, decision: Answer['decision']): void {
  requireScope(actor, decision === 'rejected' ? 'tasks:reject' : 'tasks:approve');
}

async function applyAnswer(
  tx: Transaction,
  queue: Queue,
  open: Task,
  answer: Answer,
): Promise<Task> {
  if (answer.decision === 'deferred') return defer(tx, open, answer);
  if (answer.decision === 'escalated') return escalate(tx, open, answer);
  return (await queue.countApproval?.(tx, open, answer)) ?? decide(tx, queue, open.id, answer);
}

/** The first answer wins; later ones get CONFLICT. `modal` is what the answer was made from. */
export async function answerIn(
  tx: Transaction,
  queue: Queue,
  taskId: string,
  answer: Answer,
  modal?: ModalResponse,
): Promise<Task> {
  requireAnswering(tx.actor, answer.decision);
  const open = await readOpenTask(tx.db, tx.actor, taskId);
  const task = await applyAnswer(tx, queue, open, answer);
  await queue.learnFrom?.(tx, open, answer, modal);
  return task;
}

export async function answerTask(
  queue: Queue,
  actor: Actor,
  taskId: string,
  answer: Answer,
): Promise<Task> {
  requireAnswering(actor, answer.decision);
  return queue.store.write(actor, (tx) => answerIn(tx, queue, taskId, answer));
}

function refuseBatchApproval({ context }: Task): void {
  if (traitsOf(context).batchActions.includes('approve')) return;
  throw invalid('taskIds', 'This task has to be approved by itself, not in a batch.');
}

export async function answerTasks(
  queue: Queue,
  actor: Actor,
  { action, taskIds, notes }: BulkAnswer,
): Promise<BulkOutcome> {
  const decision = ({ approve: 'approved', reject: 'rejected', defer: 'deferred' } as const)[
    action
  ];
  requireAnswering(actor, decision);
  const outcome: BulkOutcome = { succeeded: [], failed: [] };
  for (const taskId of new Set(taskIds)) {
    try {
      if (action === 'approve') refuseBatchApproval(await taskFor(queue.store.db, actor, taskId));
      await answerTask(queue, actor, taskId, { decision, notes });
      outcome.succeeded.push(taskId);
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      outcome.failed.push({ taskId, error: error.message });
    }
  }
  return outcome;
}

/** A claim tells others that someone is looking. It does not stop them from answering. */
export async function claimTask(store: Store, actor: Actor, taskId: string): Promise<Task> {
  requireScope(actor, 'tasks:approve');
  return store.write(actor, async (tx) => {
    const open = await readOpenTask(tx.db, tx.actor, taskId);
    if (open.claimedBy === actor.id) return open;
    if (open.claimedBy) {
      const details = { claimedBy: open.claimedBy };
      throw new AppError('CONFLICT', 'Someone else has claimed this task.', { details });
    }
    const claim = { status: 'claimed', claimedAt: tx.now, claimedBy: actor.id } as const;
    const task = await changeTask(tx, taskId, claim);
    await emitTaskEvent(tx, 'task.claimed', task);
    return task;
  });
}
