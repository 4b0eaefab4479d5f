import { FileCog, FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Task } from '../../contracts/task.ts';
import { rights, useMay } from '../api/rights.ts';
import { useStore } from '../lib/store.ts';
import { usePipeline } from '../pipelines/use-pipeline.ts';
import { Button } from '../ui/button.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { answerTask, approveTask, taskDialog } from './answers.ts';
import { lookOf } from './kinds.tsx';
import { OwnPhoneButton } from './pairing-body.tsx';

function FixMenu({ task }: { task: Task }): ReactNode {
  // An audit has neither an overlay nor a description.
  if (usePipeline(task.pipelineId ?? '').data?.config.existing) return null;
  return (
    <Menu align="start" trigger={<Button size="sm">Change…</Button>}>
      <MenuItem icon={FileCog} onSelect={() => taskDialog.set({ kind: 'overlay', task })}>
        Edit the overlay
      </MenuItem>
      <MenuItem icon={FileText} onSelect={() => taskDialog.set({ kind: 'describe', task })}>
        Replace the description
      </MenuItem>
    </Menu>
  );
}

/** Why this person's yes would be refused. */
function useObstacle({ context }: Task): string | undefined {
  const mine = useStore(rights);
  if (!mine || context.kind !== 'gate') return undefined;
  if (context.approvers.some(({ id }) => id === mine.sub))
    return 'You have approved. It needs someone else too.';
  const mayDeploy = !context.deploysTo || mine.scopes.includes(`deploy:${context.deploysTo}`);
  return mayDeploy ? undefined : `You cannot approve a deployment to ${context.deploysTo}.`;
}

export function TaskActions({ task }: { task: Task }): ReactNode {
  const { context } = task;
  const { kind } = context;
  const obstacle = useObstacle(task);
  if (!useMay('tasks:approve'))
    return <p className="py-1 text-xs text-muted">You can look, but not answer.</p>;
  return (
    <div className="flex flex-wrap gap-1.5">
      {obstacle && <p className="w-full text-xs text-muted">{obstacle}</p>}
      <Button
        disabled={obstacle !== undefined}
        variant="primary"
        size="sm"
        // The second click of a double click would land on whichever task took this one's place.
        onClick={(event) => event.detail < 2 && approveTask(task)}
      >
        {lookOf(task.context).approveLabel ?? 'Approve'}
      </Button>
      {kind === 'tool_call' && (
        <>
          <Button size="sm" onClick={() => taskDialog.set({ kind: 'always', task })}>
            Always…
          </Button>
          <Button
            size="sm"
            aria-label="Edit arguments"
            onClick={() => taskDialog.set({ kind: 'edit', task })}
          >
            Edit
          </Button>
        </>
      )}
      {context.kind === 'gate' && context.deploysTo !== 'production' && !obstacle && (
        <Button size="sm" onClick={() => taskDialog.set({ kind: 'confirm', task })}>
          Conditions…
        </Button>
      )}
      {kind === 'pairing' && <OwnPhoneButton task={task} />}
      {kind === 'lesson' && (
        <Button
          size="sm"
          aria-label="Edit the lesson"
          onClick={() => taskDialog.set({ kind: 'edit', task })}
        >
          Edit
        </Button>
      )}
      {context.kind === 'fix' && context.cause !== 'no_description' && <FixMenu task={task} />}
      {kind === 'unknown_outcome' ? (
        <Button size="sm" onClick={() => toastFailure(answerTask(task, { decision: 'rejected' }))}>
          Go on without
        </Button>
      ) : (
        <Button size="sm" onClick={() => taskDialog.set({ kind: 'reject', task })}>
          Reject
        </Button>
      )}
    </div>
  );
}
