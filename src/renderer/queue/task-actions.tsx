import { FileCog, FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Task } from '../../contracts/task.ts';
import { usePipeline } from '../pipelines/use-pipeline.ts';
import { Button } from '../ui/button.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { answerTask, approveTask, taskDialog } from './answers.ts';
import { lookOf } from './kinds.tsx';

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

export function TaskActions({ task }: { task: Task }): ReactNode {
  const { context } = task;
  const { kind } = context;
  return (
    <div className="flex flex-wrap gap-1.5">
      <Button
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
      {context.kind === 'gate' && context.deploysTo !== 'production' && (
        <Button size="sm" onClick={() => taskDialog.set({ kind: 'confirm', task })}>
          Conditions…
        </Button>
      )}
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
