// The store holds a run's frozen profile and its verdict. Its evidence folder is only a copy.
import type { Selectable } from 'kysely';
import type { Risk, RunCheck, RunStatus } from '../../contracts/acceptance.ts';
import { notFound } from '../base/errors.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Profile } from './profile.ts';
import type { TierSelection } from './tiers.ts';
import type { Validation } from './validation.ts';

export type Outcome = Exclude<RunStatus, 'open'>;

export interface Decision {
  outcome: Outcome;
  reasons: string[];
  /** What kinds of thing went wrong, for the analytics. */
  causes: (RunCheck['kind'] | 'unfinished' | 'rejected')[];
  by: 'gate' | 'person';
  at: string;
}

export interface Execution {
  text: string;
  source: string;
  model?: string;
  costUsd?: number;
}

export interface RunRecord {
  task: string;
  taskType: string;
  project: string;
  host: string;
  recipe?: string;
  risk: Risk;
  profile: Profile;
  /** What the agent is told. */
  prompt: string;
  selection?: TierSelection;
  execution?: Execution;
  validation?: Validation;
  /** Whether the gate has yet to see `validation`. */
  isValidationNew?: boolean;
  /** The files that its commands made, which are not its changes. */
  byProducts?: [path: string, id: string][];
  decisions: Decision[];
  /** How often the gate has sent it back since the person last spoke. */
  revisions: number;
  /** The person's latest message, in a chat. */
  messageId?: string;
  /** What its chat had cost when it opened. */
  costBeforeUsd?: number;
  log: { at: string; event: string; detail?: string }[];
}

type RunRow = Selectable<Database['runs']>;
export type Run = Omit<RunRow, 'record'> & RunRecord;

export function toRun({ record, ...row }: RunRow): Run {
  return { ...(JSON.parse(record) as RunRecord), ...row };
}

export async function readRun(db: Db, id: string): Promise<Run> {
  const row = await db.selectFrom('runs').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw notFound('run', id);
  return toRun(row);
}

export async function latestRunOfChat(db: Db, chatId: string): Promise<Run | undefined> {
  const runs = db.selectFrom('runs').selectAll().where('chatId', '=', chatId);
  const row = await runs.orderBy('id', 'desc').limit(1).executeTakeFirst();
  return row && toRun(row);
}

export function isUnderWay({ status }: Run): boolean {
  return status === 'open' || status === 'revision_required';
}

export function logged(run: Run, event: string, detail?: string): Run {
  return { ...run, log: [...run.log, { at: new Date().toISOString(), event, detail }] };
}

export function decided(run: Run, decision: Omit<Decision, 'at'>): Run {
  const { outcome, reasons } = decision;
  return {
    ...logged(run, outcome, reasons.join(' ') || undefined),
    status: outcome,
    decisions: [...run.decisions, { ...decision, at: new Date().toISOString() }],
    revisions: run.revisions + Number(outcome === 'revision_required'),
    isValidationNew: false,
  };
}

/** The last line of the run's log names the event. */
export async function saveRun(tx: Transaction, run: Run): Promise<Run> {
  const {
    id,
    ownerId,
    chatId,
    taskId,
    cwd,
    folder,
    status,
    createdAt,
    updatedAt: _,
    ...rest
  } = run;
  const change = { taskId, status, record: JSON.stringify(rest), updatedAt: tx.now };
  await tx.db
    .insertInto('runs')
    .values({ ...change, id, ownerId, chatId, cwd, folder, createdAt })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(change))
    .execute();
  // A chat's next run starts from the baseline of one that failed.
  if (status === 'accepted' || (status === 'failed' && !chatId)) {
    await tx.db.deleteFrom('runBaselines').where('runId', '=', id).execute();
  }
  const type = `run.${run.log.at(-1)?.event}`;
  const data = { profile: run.profile.name };
  await tx.emit({ type, entityType: 'run', entityId: id, privateTo: ownerId, data });
  return { ...run, updatedAt: tx.now };
}
