import { advanceStage, updatePipeline } from '../../client/generated/index.ts';
import type { User } from '../../contracts/identity.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { isGate, STAGES } from '../../contracts/stage.ts';
import { Priority } from '../../contracts/task.ts';
import { sentence } from '../lib/format.ts';

export const GROUPINGS = [
  { value: 'stage', label: 'Stage' },
  { value: 'priority', label: 'Priority' },
  { value: 'assignee', label: 'Assignee' },
] as const;
export type Grouping = (typeof GROUPINGS)[number]['value'];

/** A column of the board. */
export interface Lane {
  key: string;
  label: string;
  isGate?: boolean;
  /** Moves a pipeline here. A refusal rejects, with its reasons in the message. */
  take(pipeline: Pipeline): Promise<unknown>;
}

const NOBODY = '';

export function laneKeyOf(pipeline: Pipeline, grouping: Grouping): string {
  if (grouping === 'stage') return pipeline.currentStage;
  return grouping === 'priority' ? pipeline.priority : (pipeline.assigneeId ?? NOBODY);
}

export function lanesOf(grouping: Grouping, users: Pick<User, 'id' | 'name'>[]): Lane[] {
  switch (grouping) {
    case 'stage':
      return STAGES.map((targetStage) => ({
        key: targetStage,
        label: sentence(targetStage),
        isGate: isGate(targetStage),
        take: ({ id }) => advanceStage({ path: { pipelineId: id }, body: { targetStage } }),
      }));
    case 'priority':
      return Priority.options.map((priority) => ({
        key: priority,
        label: sentence(priority),
        take: ({ id }) => updatePipeline({ path: { pipelineId: id }, body: { priority } }),
      }));
    case 'assignee':
      return [{ id: NOBODY, name: 'Unassigned' }, ...users].map((user) => ({
        key: user.id,
        label: user.name,
        take: ({ id }) =>
          updatePipeline({ path: { pipelineId: id }, body: { assigneeId: user.id || null } }),
      }));
  }
}

/** The most urgent first, then the newest. */
export function byUrgency(a: Pipeline, b: Pipeline): number {
  return (
    Number(b.progress.hasSlaBreached) - Number(a.progress.hasSlaBreached) ||
    Priority.options.indexOf(a.priority) - Priority.options.indexOf(b.priority) ||
    (a.createdAt < b.createdAt ? 1 : -1)
  );
}
