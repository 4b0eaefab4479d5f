// Deployments and moves that a model may ask for and only a person may allow.
import { isDeepStrictEqual } from 'node:util';
import type { PipelineAction } from '../../../contracts/pipeline-tasks.ts';
import type { Task } from '../../../contracts/task.ts';
import { openTasksOfPipeline } from '../../decisions/task-records.ts';
import type { Transaction } from '../../store/transaction.ts';
import { startDeployment } from '../servers/deploy-requests.ts';
import { advance } from './advance.ts';
import { askAbout } from './questions.ts';
import { changePipeline } from './records.ts';
import type { PipelineRow } from './records.ts';

/** Its rights and rules are checked now, against the transaction's actor. */
export async function carryOut(
  tx: Transaction,
  row: PipelineRow,
  action: PipelineAction,
): Promise<void> {
  await (action.type === 'deploy' ? startDeployment(tx, row, action) : advance(tx, row.id, action));
}

/** Asking twice gives the same task. */
export async function askToConfirm(
  tx: Transaction,
  row: PipelineRow,
  action: PipelineAction,
  { title, summary }: { title: string; summary: string },
): Promise<Task> {
  const stored: unknown = JSON.parse(JSON.stringify(action));
  const waiting = (await openTasksOfPipeline(tx.db, row.id)).find(
    ({ context }) => context.kind === 'confirmation' && isDeepStrictEqual(context.action, stored),
  );
  if (waiting) return waiting;
  const context = { kind: 'confirmation', summary, pipelineName: row.name, action } as const;
  const task = await askAbout(tx, row, { type: 'approval', title, context });
  await changePipeline(tx, row.id);
  return task;
}
