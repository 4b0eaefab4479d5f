import { CheckCheck, Inbox, ListFilter, PanelRight } from 'lucide-react';
import { type ReactNode, useEffect, useLayoutEffect, useMemo } from 'react';
import type { Task } from '../../contracts/task.ts';
import type { LiveList } from '../api/use-live-list.ts';
import { panes } from '../app/panes.ts';
import { useStore } from '../lib/store.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Keys } from '../ui/keys.tsx';
import { LoadMore } from '../ui/load-more.tsx';
import { PaneHeader } from '../ui/page.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { TabPanel, Tabs } from '../ui/tabs.tsx';
import { BatchBar } from './batch-bar.tsx';
import { focusQueue, QUEUE_ID } from './focus.ts';
import { useOpenTasks } from './open-tasks.ts';
import { changeFilters, FilterBar, NO_FILTERS, queueFilters, toQuery } from './queue-filters.tsx';
import { QueueItem } from './queue-item.tsx';
import { handleQueueKey } from './queue-keys.ts';
import { selectedTaskId, setListedIds, tickedIds } from './selection.ts';

const HINTS = { 'J+K': 'move', A: 'approve', R: 'reject', D: 'defer' };

function Count({ count }: { count: number }): ReactNode {
  return (
    <span role="status" className="flex">
      {count > 0 && (
        <span className="min-w-5 rounded-full bg-accent px-1.5 text-center text-xs leading-5 font-medium text-on-accent tabular-nums">
          {count.toLocaleString('en')}
          <span className="sr-only"> waiting</span>
        </span>
      )}
    </span>
  );
}

function TaskList({ list, isFiltered }: { list: LiveList<Task>; isFiltered: boolean }): ReactNode {
  if (list.error && !list.items?.length) {
    return <Failed title="Could not load the queue" error={list.error} onRetry={list.refresh} />;
  }
  if (!list.items) return <Loading label="Loading decisions" />;
  if (list.items.length === 0 && !list.hasMore) {
    const showAll = (
      <Button size="sm" onClick={() => queueFilters.set(NO_FILTERS)}>
        Show all
      </Button>
    );
    return isFiltered ? (
      <Empty icon={ListFilter} title="No decision matches" action={showAll} />
    ) : (
      <Empty icon={CheckCheck} title="Nothing is waiting for you">
        Ask for something in a chat. When an agent needs your say, it waits here.
      </Empty>
    );
  }
  return (
    <>
      <ul>
        {list.items.map((task) => (
          <QueueItem key={task.id} task={task} />
        ))}
      </ul>
      {list.hasMore && (
        <LoadMore label="Show more" isBusy={list.isLoadingMore} onLoad={list.loadMore} />
      )}
    </>
  );
}

/** Tells a screen reader what the keys would act on, since the focus itself does not move. */
function SelectionAnnouncer({ tasks }: { tasks: Task[] }): ReactNode {
  const selectedId = useStore(selectedTaskId);
  const at = tasks.findIndex((task) => task.id === selectedId);
  return (
    <p aria-live="polite" className="sr-only">
      {at >= 0 && `Selected ${at + 1}: ${tasks[at]?.title}`}
    </p>
  );
}

function OpenQueue({ waiting }: { waiting: number }): ReactNode {
  const filters = useStore(queueFilters);
  const query = toQuery({ ...filters, search: useDebounced(filters.search) });
  const list = useOpenTasks(query);
  const tasks = useMemo(() => list.items ?? [], [list.items]);
  const ids = useStore(tickedIds);
  const ticked = tasks.filter((task) => ids.has(task.id));
  useLayoutEffect(() => setListedIds(tasks.map((task) => task.id)), [tasks]);

  return (
    <aside
      id={QUEUE_ID}
      aria-label="Decisions"
      tabIndex={-1}
      className="group/queue relative flex h-full flex-col bg-sidebar outline-none"
      onKeyDown={(event) => handleQueueKey(event, tasks, ticked)}
    >
      <PaneHeader>
        <h2 className="mr-1 font-medium">Decisions</h2>
        <Count count={waiting} />
        <IconButton
          label="Collapse the queue"
          icon={PanelRight}
          className="ml-auto max-sm:hidden"
          onClick={() => panes.queue.isOpen.set(false)}
        />
      </PaneHeader>
      <Tabs
        value={filters.view}
        onValueChange={(view) => changeFilters({ view })}
        className="flex min-h-0 flex-1 flex-col"
      >
        <FilterBar />
        <TabPanel
          value={filters.view}
          className="relative flex flex-1 flex-col overflow-y-auto -outline-offset-2"
        >
          <TaskList list={list} isFiltered={Object.values(query).some(Boolean)} />
        </TabPanel>
      </Tabs>
      <BatchBar tasks={tasks} ticked={ticked} />
      <SelectionAnnouncer tasks={tasks} />
      {tasks.length > 0 && (
        <div className="h-8 shrink-0 overflow-hidden border-t px-3 text-[11px] text-muted *:h-8 *:items-center max-sm:hidden">
          <p className="flex gap-1.5 group-focus-within/queue:hidden">
            <Keys keys="Mod+J" /> to answer from the keyboard
          </p>
          <p className="hidden flex-wrap gap-x-2.5 group-focus-within/queue:flex">
            {Object.entries(HINTS).map(([keys, meaning]) => (
              <span key={keys} className="flex h-8 items-center gap-1">
                <Keys keys={keys} /> {meaning}
              </span>
            ))}
          </p>
        </div>
      )}
    </aside>
  );
}

export function QueuePane({ isOpen }: { isOpen: boolean }): ReactNode {
  const waiting = useOpenTasks({ limit: 1 }).total;
  useEffect(() => {
    document.title = waiting > 0 ? `(${waiting}) GooseFactory` : 'GooseFactory';
  }, [waiting]);
  if (isOpen) return <OpenQueue waiting={waiting} />;
  return (
    <aside
      aria-label="Decisions"
      className="flex h-full flex-col items-center gap-1 bg-sidebar py-2"
    >
      <IconButton label="Expand the queue" keys="Mod+J" icon={Inbox} onClick={focusQueue} />
      <Count count={waiting} />
    </aside>
  );
}
