import { type ReactNode, useEffect } from 'react';
import useSWR from 'swr';
import { getTask } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import { navigate } from '../app/router.ts';
import { Failed, Loading } from '../ui/states.tsx';
import { focusQueue } from './focus.ts';
import { NO_FILTERS, queueFilters } from './queue-filters.tsx';
import { showTask } from './selection.ts';

/** `#/task/ID` selects the task, opens its details, and gives way to its chat or the board. */
export function TaskScreen({ taskId }: { taskId: string }): ReactNode {
  const { data, error, mutate } = useSWR(['task', taskId], () =>
    dataOf(getTask({ path: { taskId } })),
  );
  useEffect(() => {
    if (!data) return;
    queueFilters.set(NO_FILTERS);
    const { chat } = traitsOf(data.context);
    const elsewhere = data.pipelineId ? '/board' : '/';
    navigate(chat ? `/chat/${chat.id}` : elsewhere, { replace: true });
    showTask(data.id);
    // Not during this commit: opening a collapsed queue renders at once.
    queueMicrotask(focusQueue);
  }, [data]);
  if (error) return <Failed title="Could not open this task" error={error} onRetry={mutate} />;
  return <Loading label="Opening the task" />;
}
