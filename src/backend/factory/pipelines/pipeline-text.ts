// A pipeline in plain text, for a terminal or a model.
import type { Pipeline, PipelineDetail } from '../../../contracts/pipeline.ts';
import { isOpen } from '../../../contracts/task.ts';
import { taskInBrief, testsOf } from '../../decisions/task-text.ts';

export function pipelineInBrief({
  id,
  name,
  slug,
  currentStage,
  status,
  priority,
  progress,
}: Pipeline): string {
  const { isWorking, pendingTaskCount, progressPercent, grade, buildVersion } = progress;
  const facts = [
    `${currentStage}, ${status === 'active' && isWorking ? 'working' : status}, ${progressPercent}%`,
    `${priority} priority`,
    buildVersion && `build ${buildVersion}`,
    grade && `grade ${grade}`,
    pendingTaskCount && `${pendingTaskCount} waiting in the queue`,
  ];
  const tests = testsOf(progress);
  return [
    id,
    `  ${name} (${slug}): ${facts.filter(Boolean).join('; ')}`,
    tests && `  Tests: ${tests}`,
  ]
    .filter(Boolean)
    .join('\n');
}

export function stageLines({ stages }: Pick<PipelineDetail, 'stages'>): string[] {
  return stages.map(({ stageName, status, durationSeconds }) => {
    const took = durationSeconds === null ? '' : ` in ${durationSeconds} s`;
    return `  ${stageName.padEnd(12)}${status}${took}`;
  });
}

export function pipelineInFull(pipeline: PipelineDetail): string {
  const waiting = pipeline.tasks.filter(isOpen).map(taskInBrief);
  const tasks = waiting.length > 0 ? ['', 'Waiting:', ...waiting] : [];
  return [pipelineInBrief(pipeline), '', 'Stages:', ...stageLines(pipeline), ...tasks].join('\n');
}
