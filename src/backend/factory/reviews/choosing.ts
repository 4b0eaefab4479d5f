// Which modal a task opens in. The first of its list that can show it wins.
import type { ModalId } from '../../../contracts/modal.ts';
import type { Task, TaskContext } from '../../../contracts/task.ts';

export function reachesProduction(context: TaskContext): boolean {
  if (context.kind === 'gate') return context.deploysTo === 'production';
  if (context.kind !== 'confirmation') return false;
  const { action } = context;
  return (action.type === 'deploy' ? action.target : action.targetStage) === 'production';
}

function hasHighStakes({ priority, context }: Task): boolean {
  if (priority === 'critical' || reachesProduction(context)) return true;
  if (context.kind === 'tool_call') return context.warning !== undefined;
  if (context.kind === 'acceptance') return context.risk === 'high';
  return (
    context.kind === 'install' || context.kind === 'rule' || context.kind === 'unknown_outcome'
  );
}

function preferredFor(task: Task): ModalId[] {
  const { context, stageName } = task;
  // Only the checklist shows the lessons, and a review is where they are checked.
  if (context.kind === 'gate' && stageName === 'review' && context.lessons?.length)
    return ['checklist-ceremony'];
  if (hasHighStakes(task)) return ['confidence-meter'];
  if (context.kind === 'gate')
    return stageName === 'review' ? ['side-by-side', 'report-card'] : ['checklist-ceremony'];
  const isChange = context.kind === 'tool_call' && context.preview?.type === 'diff';
  return isChange || context.kind === 'acceptance' ? ['spotlight'] : [];
}

export function chooseModal(task: Task, offered: ModalId[]): ModalId {
  return preferredFor(task).find((id) => offered.includes(id)) ?? 'traffic-light';
}
