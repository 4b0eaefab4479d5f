import type { KeyboardEvent } from 'react';
import type { Task } from '../../contracts/task.ts';
import { isTextField } from '../lib/keyboard.ts';
import { approveTask, deferTask, taskDialog } from './answers.ts';
import { approveBatch } from './batch-dialog.tsx';
import { canBatch, undoableBatches, undoBatch } from './batch.ts';
import { focusQueue } from './focus.ts';
import { moveSelection, panelTaskId, reviewTask, selectedTaskId } from './selection.ts';
import { tickedIds, toggleTick } from './selection.ts';

const STEPS: Record<string, 1 | -1> = { j: 1, arrowdown: 1, k: -1, arrowup: -1 };

function chordOf(event: KeyboardEvent): string {
  const modifier = event.ctrlKey || event.metaKey ? 'mod+' : '';
  return `${modifier}${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`;
}

function stepBack(): void {
  if (panelTaskId.get()) panelTaskId.set(null);
  else if (tickedIds.get().size > 0) tickedIds.set(new Set());
  else selectedTaskId.set(null);
}

function actionFor(chord: string, tasks: Task[], ticked: Task[]): (() => void) | undefined {
  const lastBatch = undoableBatches.get().at(-1);
  if (chord === 'mod+shift+a') return () => approveBatch(ticked);
  if (chord === 'mod+z') return lastBatch && (() => undoBatch(lastBatch));
  if (chord === 'escape') return stepBack;
  const task = tasks.find(({ id }) => id === selectedTaskId.get());
  if (!task) return undefined;
  const actions: Record<string, () => void> = {
    a: () => approveTask(task),
    r: () => taskDialog.set({ kind: 'reject', task }),
    d: () => deferTask(task),
    v: () => reviewTask(task.id),
    enter: () => panelTaskId.set(task.id),
    'shift+a': () => canBatch(task) && toggleTick(task.id),
  };
  return actions[chord];
}

export function handleQueueKey(event: KeyboardEvent, tasks: Task[], ticked: Task[]): void {
  const target = event.target as Element;
  // React also bubbles keys from menus, which are outside the queue.
  if (event.defaultPrevented || event.altKey || !event.currentTarget.contains(target)) return;
  const chord = chordOf(event);
  if (isTextField(target)) {
    if (chord === 'escape') focusQueue();
    return;
  }
  if (chord === 'enter' && target.closest('button, a')) return;
  const step = STEPS[chord];
  const action = step ? () => moveSelection(step) : actionFor(chord, tasks, ticked);
  if (!action) return;
  event.preventDefault();
  // A key held down must not answer one task after another.
  if (event.repeat && !step) return;
  focusQueue();
  action();
}
