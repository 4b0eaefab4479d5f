// A model only proposes these. Each is checked, then shown to the person, and then done.
import * as z from 'zod';
import type { PipelineAction } from '../../../contracts/pipeline-tasks.ts';
import { DeployTarget, isDeployTarget, STAGES } from '../../../contracts/stage.ts';
import { traitsOf } from '../../../contracts/task-kinds.ts';
import { isOpen, Notes, Points } from '../../../contracts/task.ts';
import type { Answer, Task, TaskContext } from '../../../contracts/task.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { answerTask, requireAnswering } from '../../decisions/answering.ts';
import { readOpenTask } from '../../decisions/task-records.ts';
import { taskInFull, testsOf } from '../../decisions/task-text.ts';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltInTool, Run } from '../../extensions/builtins/built-in.ts';
import { askToConfirm, carryOut } from '../pipelines/actions.ts';
import { planAdvance } from '../pipelines/advance.ts';
import { readPipelineRow } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { planDeployment } from '../servers/deploy-requests.ts';
import { pipelineAt, PipelineId } from './desk.ts';
import type { Desk, OpenDesk } from './desk.ts';

export const DECLINED = 'The person did not confirm, so nothing was done.';
/** After a crash the person is asked again, so a repeat does nothing unseen. */
const annotations = {
  readOnlyHint: false,
  destructiveHint: true,
  idempotentHint: true,
  openWorldHint: false,
};

async function whereNow({ store }: Desk, pipelineId: string | null): Promise<string> {
  if (!pipelineId) return '';
  const { name, currentStage, status } = await readPipelineRow(store.db, pipelineId);
  return ` ${name} is now at ${currentStage}${status === 'active' ? '' : `, and ${status}`}.`;
}

const VERBS = { approved: 'Approve', rejected: 'Reject', deferred: 'Defer', escalated: 'Escalate' };

/** A task that a batch may not answer needs more than a yes, so only the queue takes it. */
export function isAnswerableOverMcp(context: TaskContext, decision: Answer['decision']): boolean {
  return traitsOf(context).batchActions.includes(decision === 'approved' ? 'approve' : 'reject');
}

export function questionAbout(task: Task, { decision, notes, decisionData }: Answer): string {
  const { context } = task;
  const { conditions = [], requestedChanges = [] } = decisionData ?? {};
  const about =
    'pipelineName' in context
      ? [context.summary, 'testResults' in context && testsOf(context)]
      : [taskInFull(task)];
  const question = [
    `${VERBS[decision]} "${task.title}"?`,
    ...about,
    notes && `Notes: ${notes}`,
    ...[...conditions, ...requestedChanges].map((point) => `- ${point}`),
  ];
  return question.filter(Boolean).join('\n');
}

async function answer(desk: Desk, run: Run, taskId: string, given: Answer): Promise<ToolResult> {
  requireAnswering(desk.actor, given.decision);
  const task = await readOpenTask(desk.store.db, desk.actor, taskId);
  const action = VERBS[given.decision].toLowerCase();
  const inQueue = `Nothing was decided. The task waits in the queue: ask the person to answer it there, or with \`goosefactory queue ${action} ${task.id}\`.`;
  if (!isAnswerableOverMcp(task.context, given.decision)) return textResult(inQueue, true);

  const confirmation = await run.confirm(questionAbout(task, given));
  if (confirmation !== 'yes') return textResult(confirmation === 'no' ? DECLINED : inQueue, true);
  const answered = await answerTask(desk, desk.actor, taskId, given);
  if (isOpen(answered))
    return textResult('The approval is counted. The gate needs another person too.');
  return textResult(
    `"${task.title}" is ${given.decision}.${await whereNow(desk, task.pipelineId)}`,
  );
}

/** Gives the result to report if the action was not done. */
async function propose(
  { store, actor }: Desk,
  run: Run,
  row: PipelineRow,
  action: PipelineAction,
  question: { title: string; summary: string },
): Promise<ToolResult | undefined> {
  const confirmation = await run.confirm(`${question.title}?\n${question.summary}`);
  if (confirmation === 'no') return textResult(DECLINED, true);
  return store.write(actor, async (tx) => {
    const now = await readPipelineRow(tx.db, row.id);
    if (now.visit !== row.visit)
      return textResult(
        `${row.name} has moved since the person was asked, so nothing was done.`,
        true,
      );
    if (confirmation === 'yes') return void (await carryOut(tx, now, action));
    const { id } = await askToConfirm(tx, now, action, question);
    return textResult(
      `Nothing is done yet. It will be once the person approves the task ${id} in the queue.`,
    );
  });
}

function answeringTools(open: OpenDesk): BuiltInTool[] {
  const approve = defineTool(
    z.object({
      task_id: z.string(),
      notes: Notes.optional(),
      conditions: Points.optional().describe('What must follow the approval'),
    }),
    {
      name: 'factory_approve_task',
      title: 'Approve a task',
      description:
        'Approves a pending task or gate, as for "ship it" or "LGTM". The person confirms.',
      annotations,
      asksItself: true,
      run: async ({ task_id, notes, conditions }, run) =>
        answer(await open(run), run, task_id, {
          decision: 'approved',
          notes,
          decisionData: { conditions },
        }),
    },
  );
  const reject = defineTool(
    z.object({
      task_id: z.string(),
      reason: Notes.trim().min(1),
      requested_changes: Points.optional(),
      severity: z.enum(['minor', 'major', 'critical']).default('major'),
    }),
    {
      name: 'factory_reject_task',
      title: 'Reject a task',
      description:
        'Rejects a pending task. At a gate, that sends the build back. The person confirms.',
      annotations,
      asksItself: true,
      run: async ({ task_id, reason: notes, requested_changes: requestedChanges, severity }, run) =>
        answer(await open(run), run, task_id, {
          decision: 'rejected',
          notes,
          decisionData: { requestedChanges, severity },
        }),
    },
  );
  return [approve, reject];
}

function movingTools(open: OpenDesk): BuiltInTool[] {
  const advance = defineTool(
    z.object({
      pipeline_id: PipelineId,
      target_stage: z.enum(STAGES).optional().describe('By default the next'),
      skip_validation: z.boolean().default(false).describe('For an owner or admin, who confirms'),
      notes: Notes.optional(),
    }),
    {
      name: 'factory_advance_stage',
      title: 'Advance a pipeline',
      description: 'Moves a pipeline on, or says what stands in its way.',
      annotations: { ...annotations, idempotentHint: false },
      async run({ pipeline_id, target_stage, skip_validation: skipValidation, notes }, run) {
        const desk = await open(run);
        const { store, actor } = desk;
        const row = await pipelineAt(desk, pipeline_id);
        const { target, reasons } = await planAdvance(store.db, actor, row, {
          targetStage: target_stage,
          skipValidation,
        });
        const action = { type: 'advance', targetStage: target, skipValidation, notes } as const;
        const question = {
          title: `Move ${row.name} to ${target}`,
          summary: skipValidation
            ? ['This skips validation.', ...reasons].join(' ')
            : 'This deploys it.',
        };
        const undone =
          skipValidation || isDeployTarget(target)
            ? await propose(desk, run, row, action, question)
            : void (await store.write(actor, (tx) => carryOut(tx, row, action)));
        return undone ?? textResult((await whereNow(desk, row.id)).trim());
      },
    },
  );
  const deploy = defineTool(
    z.object({
      pipeline_id: PipelineId,
      target: z.enum(DeployTarget.options),
      version: z.string().max(50).optional().describe('By default the latest build'),
      dry_run: z.boolean().default(false),
    }),
    {
      name: 'factory_deploy',
      title: 'Deploy a build',
      description:
        'Deploys a build that is approved for the target already, as in a rollback. To pass a gate, approve its task. The person confirms.',
      annotations,
      asksItself: true,
      async run({ pipeline_id, target, version, dry_run }, run) {
        const desk = await open(run);
        const row = await pipelineAt(desk, pipeline_id);
        const build = await planDeployment(desk.store, desk.actor, row, { target, version });
        const what = `build ${build.version} of ${row.name} to ${target}`;
        if (dry_run) return textResult(`This would deploy ${what}. Nothing was changed.`);
        const action = { type: 'deploy', target, version: String(build.version) } as const;
        const summary = 'It takes over once it is healthy. Until then the present version serves.';
        const undone = await propose(desk, run, row, action, { title: `Deploy ${what}`, summary });
        return undone ?? textResult(`Deploying ${what}. ${summary}`);
      },
    },
  );
  return [advance, deploy];
}

export function decidingTools(open: OpenDesk): BuiltInTool[] {
  return [...answeringTools(open), ...movingTools(open)];
}
