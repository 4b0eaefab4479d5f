import { useMemo } from 'react';
import { type ListTasksData, listTasks } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import { isOpen, type Task } from '../../contracts/task.ts';
import { subscribe } from '../api/events.ts';
import { type LiveList, useLiveList } from '../api/use-live-list.ts';
import { createStore, useStore } from '../lib/store.ts';

const REMEMBERED_IDS = 5000;

/** Tasks known to be over. A list that was read before the answer cannot bring them back. */
export const closedIds = createStore<ReadonlySet<string>>(new Set());
/** Tasks in a batch that is on its way, and can still be undone. */
export const heldIds = createStore<ReadonlySet<string>>(new Set());

export function markClosed(taskIds: string[]): void {
  const known = closedIds.get();
  if (taskIds.every((id) => known.has(id))) return;
  closedIds.set(new Set([...known, ...taskIds].slice(-REMEMBERED_IDS)));
}

/** Returns the way to stop. */
export function followTasks(): () => void {
  return subscribe('tasks:*', {
    onEvent({ data }) {
      if ('task' in data && !isOpen(data.task)) markClosed([data.task.id]);
    },
  });
}

export type TaskFilters = NonNullable<ListTasksData['query']>;

export function useOpenTasks(filters: TaskFilters): LiveList<Task> {
  const list = useLiveList<Task>('tasks:*', filters, (page) =>
    pageOf(listTasks({ query: { limit: 50, ...filters, open: 'true', page } })),
  );
  const closed = useStore(closedIds);
  const held = useStore(heldIds);
  const items = useMemo(
    () => list.items?.filter((task) => !closed.has(task.id) && !held.has(task.id)),
    [list.items, closed, held],
  );
  const hidden = (list.items?.length ?? 0) - (items?.length ?? 0);
  return { ...list, items, total: Math.max(list.total - hidden, 0) };
}
