import type { Actor } from '../../../contracts/identity.ts';
import type { BlockerInfo } from '../../../contracts/pipeline.ts';
import type { FixContext } from '../../../contracts/pipeline-tasks.ts';
import type { Task } from '../../../contracts/task.ts';
import { openTasksOfPipeline } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';
import { readPipelineRow, toRow } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { listAgents } from './agents.ts';

const HOUR_MS = 3_600_000;

const FIXES: Record<FixContext['cause'], string> = {
  no_description: "Give it the API's description, as a file or a URL.",
  rejected: 'Make the requested changes in the description or the overlay, then approve the task.',
  tests_failed: 'Read the failures, mend the description or the overlay, then approve the task.',
  error: 'Remove the cause, then approve the task to try again.',
};

function suggestionFor({ context }: Task): string {
  return context.kind === 'fix'
    ? FIXES[context.cause]
    : 'Read its diff and tests, then approve or reject it.';
}

function blocker(
  row: PipelineRow,
  since: string,
  facts: Pick<
    BlockerInfo,
    'blockerType' | 'entityId' | 'title' | 'blockReason' | 'suggestedAction'
  >,
): BlockerInfo {
  const hoursBlocked = Math.round(((Date.now() - Date.parse(since)) / HOUR_MS) * 10) / 10;
  return {
    ...facts,
    pipelineId: row.id,
    pipelineName: row.name,
    priority: row.priority,
    hoursBlocked,
  };
}

/** What keeps pipelines from moving, the most urgent pipeline first. */
export async function listBlockers(
  store: Store,
  actor: Actor,
  pipelineId?: string,
): Promise<BlockerInfo[]> {
  requireScope(actor, 'pipelines:read');
  requireScope(actor, 'tasks:read');
  const { db } = store;
  const unfinished = db
    .selectFrom('pipelines')
    .selectAll()
    .where('status', 'in', ['active', 'paused', 'failed'])
    .orderBy('priorityRank')
    .orderBy('id');
  const rows = pipelineId
    ? [await readPipelineRow(db, pipelineId)]
    : (await unfinished.execute()).map(toRow);
  const troubled = (await listAgents(store, actor)).filter(
    ({ status }) => status === 'error' || status === 'offline',
  );
  const blockers: BlockerInfo[] = [];
  for (const row of rows) {
    if (row.status === 'paused' || row.status === 'failed') {
      blockers.push(
        blocker(row, row.updatedAt, {
          blockerType: 'stage',
          entityId: row.id,
          title: `${row.name} is ${row.status}`,
          blockReason: `It stopped at ${row.currentStage}.`,
          suggestedAction: row.status === 'paused' ? 'Resume it.' : 'Rebuild it, or archive it.',
        }),
      );
    }
    for (const task of await openTasksOfPipeline(db, row.id)) {
      if (!task.blocksStageAdvance) continue;
      blockers.push(
        blocker(row, task.createdAt, {
          blockerType: 'task',
          entityId: task.id,
          title: task.title,
          blockReason: task.context.summary,
          suggestedAction: suggestionFor(task),
        }),
      );
    }
    for (const agent of troubled.filter(({ currentPipelineId }) => currentPipelineId === row.id)) {
      blockers.push(
        blocker(row, agent.updatedAt, {
          blockerType: 'agent',
          entityId: agent.id,
          title: `${agent.name} has stopped`,
          blockReason: `Its status is ${agent.status}.`,
          suggestedAction: 'Start the agent again.',
        }),
      );
    }
  }
  return blockers;
}
