import { sql } from 'kysely';
import type { DeployTarget } from '../../../contracts/stage.ts';
import { inBackground } from '../../base/log.ts';
import { redact } from '../../base/redaction.ts';
import { SYSTEM } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findPipeline } from '../pipelines/records.ts';
import { findDeployment } from './deployments.ts';
import type { DeploymentRow } from './deployments.ts';

const SAVE_AFTER_MS = 500;
const MAX_LOG_CHARS = 64_000;
const KEEP_METRICS_MS = 30 * 24 * 60 * 60 * 1000;

export interface Call {
  tool: string;
  milliseconds: number;
  failed: boolean;
}

interface Notes {
  pipelineId: string;
  target: DeployTarget;
  lines: string[];
  calls: Call[];
  /** Null for a good start. */
  start?: { deploymentId: string; failure: string | null };
}

async function saveState(
  tx: Transaction,
  { pipelineId, target, lines, start }: Notes,
): Promise<void> {
  const place = { pipelineId, target };
  const before = await tx.db
    .selectFrom('serverStates')
    .selectAll()
    .where((where) => where.and(place))
    .executeTakeFirst();
  // A new version that fails says nothing of the one that serves.
  const counts =
    start &&
    (start.failure === null ||
      (await findDeployment(tx.db, start.deploymentId))?.status === 'live');
  const log = ((before?.log ?? '') + redact(lines.map((line) => `${line}\n`).join(''))).slice(
    -MAX_LOG_CHARS,
  );
  const state = { log, failure: counts ? start.failure : (before?.failure ?? null) };
  await tx.db
    .insertInto('serverStates')
    .values({ ...place, ...state })
    .onConflict((conflict) => conflict.columns(['pipelineId', 'target']).doUpdateSet(state))
    .execute();
}

async function saveCalls(tx: Transaction, { pipelineId, target, calls }: Notes): Promise<void> {
  const hour = `${tx.now.slice(0, 13)}:00:00.000Z`;
  for (const [tool, own] of Map.groupBy(calls, (call) => call.tool)) {
    const errors = own.filter(({ failed }) => failed).length;
    const totalMs = Math.round(own.reduce((sum, call) => sum + call.milliseconds, 0));
    const maxMs = Math.round(own.reduce((most, call) => Math.max(most, call.milliseconds), 0));
    await tx.db
      .insertInto('toolMetrics')
      .values({
        pipelineId,
        target,
        tool,
        hour,
        calls: own.length,
        errors,
        totalMs,
        maxMs,
        lastCalledAt: tx.now,
      })
      .onConflict((conflict) =>
        conflict.columns(['pipelineId', 'hour', 'target', 'tool']).doUpdateSet((column) => ({
          calls: column('toolMetrics.calls', '+', own.length),
          errors: column('toolMetrics.errors', '+', errors),
          totalMs: column('toolMetrics.totalMs', '+', totalMs),
          maxMs: sql`case when "toolMetrics"."maxMs" > ${maxMs} then "toolMetrics"."maxMs" else ${maxMs} end`,
          lastCalledAt: tx.now,
        })),
      )
      .execute();
  }
  const oldest = new Date(Date.now() - KEEP_METRICS_MS).toISOString();
  await tx.db
    .deleteFrom('toolMetrics')
    .where('pipelineId', '=', pipelineId)
    .where('hour', '<', oldest)
    .execute();
}

/** Gathers what servers log and how their calls go, so that no call waits for a commit. */
export class Recorder {
  readonly #store: Store;
  #notes = new Map<string, Notes>();
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(store: Store) {
    this.#store = store;
  }

  logged(deployment: DeploymentRow, line: string): void {
    this.#notesOf(deployment).lines.push(line);
  }

  called(deployment: DeploymentRow, call: Call): void {
    this.#notesOf(deployment).calls.push(call);
  }

  started(deployment: DeploymentRow): void {
    this.#notesOf(deployment).start = { deploymentId: deployment.id, failure: null };
  }

  ended(deployment: DeploymentRow, failure: string): void {
    this.logged(deployment, failure);
    this.#notesOf(deployment).start = { deploymentId: deployment.id, failure };
  }

  async save(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const taken = this.#notes;
    if (taken.size === 0) return;
    this.#notes = new Map();
    await this.#store.write(SYSTEM, async (tx) => {
      for (const notes of taken.values()) {
        if (!(await findPipeline(tx.db, { id: notes.pipelineId }))) continue;
        await saveState(tx, notes);
        if (notes.calls.length > 0) await saveCalls(tx, notes);
      }
    });
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.save();
  }

  #notesOf({ pipelineId, target }: DeploymentRow): Notes {
    const key = `${pipelineId} ${target}`;
    const notes = this.#notes.get(key) ?? { pipelineId, target, lines: [], calls: [] };
    this.#notes.set(key, notes);
    if (!this.#isClosed)
      this.#timer ??= setTimeout(() => inBackground('Saving metrics', this.save()), SAVE_AFTER_MS);
    return notes;
  }
}
