import { PanelRightOpen, ScanEye } from 'lucide-react';
import { memo, type MouseEvent, type ReactNode, useEffect, useRef } from 'react';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type { Task } from '../../contracts/task.ts';
import { useSelected } from '../lib/store.ts';
import { IconButton } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { canBatch } from './batch.ts';
import { focusQueue } from './focus.ts';
import { panelTaskId, reviewTask, selectedTaskId, selectTask } from './selection.ts';
import { tickedIds, toggleTick } from './selection.ts';
import { TaskActions } from './task-actions.tsx';
import { TaskBody } from './task-body.tsx';
import { Holder, TaskIcon, TimeLeft, Urgency } from './task-labels.tsx';

/** The kind's icon, which turns into a checkbox on hover or once a batch is begun. */
function Tick({ task }: { task: Task }): ReactNode {
  const isTicked = useSelected(tickedIds, (ids) => ids.has(task.id));
  const isBatching = useSelected(tickedIds, (ids) => ids.size > 0);
  return (
    <span className="relative mt-0.5 size-4 shrink-0">
      <TaskIcon task={task} className="text-muted" />
      {canBatch(task) && (
        <input
          type="checkbox"
          aria-label={`Add to the batch: ${task.title}`}
          tabIndex={-1}
          checked={isTicked}
          onChange={() => toggleTick(task.id)}
          className={cx(
            'absolute inset-0 size-4 accent-accent',
            !isBatching && 'opacity-0 hover:opacity-100',
            !isBatching && 'group-hover:not-in-aria-[current]:opacity-100',
          )}
        />
      )}
    </span>
  );
}

export const QueueItem = memo(function QueueItem({ task }: { task: Task }): ReactNode {
  const isSelected = useSelected(selectedTaskId, (id) => id === task.id);
  const { asker, chat } = traitsOf(task.context);
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isSelected) item.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);

  function select({ target }: MouseEvent): void {
    if (!isSelected) selectTask(task.id);
    const isInForm = (target as Element).closest('[data-body] :is(input, textarea, select, label)');
    // A menu closes when it loses the focus.
    const isInMenu = (target as Element).closest('[aria-haspopup], [role=menu]');
    if (!isInForm && !isInMenu) focusQueue();
  }

  return (
    <li
      ref={item}
      aria-current={isSelected || undefined}
      onClick={select}
      className={cx(
        'group relative flex flex-col gap-2 border-b px-4 py-3',
        isSelected
          ? 'bg-canvas before:absolute before:inset-y-0 before:left-0 before:w-[3px] before:bg-line-strong group-focus-within/queue:before:bg-accent'
          : 'hover:bg-hover',
      )}
    >
      <div className="flex items-start gap-2">
        <Tick task={task} />
        <p className="min-w-0 flex-1 font-medium wrap-anywhere">
          <Literal text={task.title} />
        </p>
        <Urgency task={task} />
        {isSelected && (
          <IconButton
            label="Open in a modal"
            keys="V"
            icon={ScanEye}
            className="-my-1 -mr-1.5"
            onClick={() => reviewTask(task.id)}
          />
        )}
      </div>
      <div data-body className="flex flex-col gap-1.5 empty:hidden">
        <TaskBody
          key={String(isSelected)}
          task={task}
          lines={isSelected ? 12 : 4}
          isAnswerable={isSelected}
        />
      </div>
      <Holder task={task} />
      <div className="flex min-h-5 items-center justify-between gap-2 text-xs text-muted">
        <span className="truncate">
          {task.pipelineId ? (
            <a
              href={`#/board/${task.pipelineId}`}
              tabIndex={isSelected ? 0 : -1}
              className="hover:text-ink hover:underline"
            >
              {asker}
            </a>
          ) : (
            asker
          )}
          {chat && ' · '}
          {chat && (
            <a
              href={`#/chat/${chat.id}`}
              tabIndex={isSelected ? 0 : -1}
              className="hover:text-ink hover:underline"
            >
              {chat.title}
            </a>
          )}
        </span>
        <TimeLeft task={task} />
      </div>
      {isSelected && (
        <div className="sticky bottom-0 -my-2 flex items-start justify-between bg-canvas py-2">
          <TaskActions task={task} />
          <IconButton
            label="Show details"
            keys="Enter"
            icon={PanelRightOpen}
            className="-mr-1.5"
            onClick={() => panelTaskId.set(task.id)}
          />
        </div>
      )}
    </li>
  );
});
