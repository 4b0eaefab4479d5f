import { type MouseEvent, type ReactNode, useEffect } from 'react';
import { followConfig } from '../api/config.ts';
import { isOffline, offlineCause } from '../api/events.ts';
import { useMay } from '../api/rights.ts';
import { StagePane } from '../apps/stage-pane.tsx';
import { stage } from '../apps/views.ts';
import { openBackends, remoteHost } from '../desktop/backends.ts';
import { createStore, useSelected, useStore } from '../lib/store.ts';
import { ContextPanel } from '../queue/context-panel.tsx';
import { followTasks } from '../queue/open-tasks.ts';
import { QueuePane } from '../queue/queue-pane.tsx';
import { panelTaskId } from '../queue/selection.ts';
import { TaskDialogs } from '../queue/task-dialogs.tsx';
import { cx } from '../ui/cx.ts';
import { DialogHost } from '../ui/dialog-host.tsx';
import { Spinner } from '../ui/states.tsx';
import { Toasts } from '../ui/toast.tsx';
import { fitPanes, isPhone, type Layout, type PaneName, RAIL } from './layout.ts';
import { panes, type PhonePane, phonePane } from './panes.ts';
import { PhoneBar } from './phone-bar.tsx';
import { Resizer } from './resizer.tsx';
import { route } from './router.ts';
import { CurrentScreen } from './screens.tsx';
import { followCommands } from './shortcuts.ts';
import { Sidebar, SidebarRail } from './sidebar.tsx';

const windowWidth = createStore(innerWidth);
// A window that gets its first size after this runs sends no `resize`.
new ResizeObserver(() => windowWidth.set(innerWidth)).observe(document.documentElement);

/** A phone's panes all stay in the page, so that turning it loses nothing. A width of 0 hides one. */
function phoneLayout(total: number, shown: PhonePane | 'panel'): Layout {
  const widthOf = (name: PaneName): number => (name === shown ? total : 0);
  const panel = widthOf('panel') || null;
  return { sidebar: widthOf('sidebar'), queue: widthOf('queue'), panel, hasMain: shown === 'main' };
}

function useLayout(taskId: string | null, isStaged: boolean, isFullScreen: boolean): Layout {
  const [total, shown] = [useStore(windowWidth), useStore(phonePane)];
  const sidebar = useStore(panes.sidebar.width);
  const panel = useStore(panes.panel.width);
  const queue = useStore(panes.queue.width);
  const layout = fitPanes(total, {
    sidebar: useStore(panes.sidebar.isOpen) ? sidebar : null,
    panel: taskId || isStaged ? panel : null,
    queue: useStore(panes.queue.isOpen) ? queue : null,
  });
  if (isPhone(total))
    return phoneLayout(total, taskId || (isStaged && shown === 'main') ? 'panel' : shown);
  // The queue stays, since an app's calls may wait in it.
  return isFullScreen ? { ...layout, sidebar: null, hasMain: false } : layout;
}

/** Following a link leads to the middle pane, also when the place is the same. */
function showMainOnLink({ target }: MouseEvent): void {
  if ((target as Element).closest('a[href^="#/"]')) phonePane.set('main');
}

function OfflineBanner(): ReactNode {
  const cause = useStore(offlineCause);
  return (
    <div role="status">
      {useStore(isOffline) && (
        <p className="flex items-center justify-center gap-2 border-b bg-warning-soft px-4 py-1.5 text-xs text-warning">
          <Spinner />
          {cause ?? 'GooseFactory cannot be reached. Reconnecting; what you type is kept.'}
          {remoteHost && (
            <button type="button" className="shrink-0 underline" onClick={openBackends}>
              Backends…
            </button>
          )}
        </p>
      )}
    </div>
  );
}

export function Shell(): ReactNode {
  const taskId = useStore(panelTaskId);
  const staged = useStore(stage);
  const isFullScreen = !taskId && staged?.mode === 'fullscreen';
  const { sidebar, panel, queue, hasMain } = useLayout(taskId, Boolean(staged), isFullScreen);
  const [isOnPhone, mayChat] = [useSelected(windowWidth, isPhone), useMay('tasks:approve')];
  useEffect(() => (mayChat ? followConfig() : undefined), [mayChat]);
  useEffect(() => route.subscribe(() => phonePane.set('main')), []);
  useEffect(() => followTasks(), []);
  useEffect(() => followCommands(), []);
  // Where the panel has taken the middle, going somewhere must give the middle back.
  useEffect(() => (hasMain ? undefined : route.subscribe(() => panelTaskId.set(null))), [hasMain]);

  return (
    <div className="flex h-full flex-col">
      <OfflineBanner />
      <div className="flex min-h-0 flex-1" onClick={showMainOnLink}>
        <div
          hidden={sidebar === 0}
          className="relative shrink-0 sm:border-r"
          style={{ width: sidebar ?? RAIL }}
        >
          {sidebar === null ? <SidebarRail /> : <Sidebar />}
          {!isOnPhone && sidebar && <Resizer name="sidebar" width={sidebar} />}
        </div>
        {/* A staged app's frame is in here and shows outside, so this can neither clip nor go. */}
        <main
          className={cx(
            'flex min-w-0 flex-col',
            staged ? 'contain-size' : 'contain-strict',
            hasMain ? 'flex-1' : 'invisible -mr-160 w-160 shrink-0',
          )}
        >
          <CurrentScreen />
        </main>
        {panel && (
          <div
            className={cx('relative min-w-0', hasMain ? 'shrink-0 border-l' : 'flex-1')}
            style={{ width: panel }}
          >
            {hasMain && <Resizer name="panel" width={panel} />}
            {taskId ? <ContextPanel taskId={taskId} /> : staged && <StagePane {...staged} />}
          </div>
        )}
        <div
          hidden={queue === 0}
          className="relative shrink-0 sm:border-l"
          style={{ width: queue ?? RAIL }}
        >
          {!isOnPhone && queue && <Resizer name="queue" width={queue} />}
          <QueuePane isOpen={queue !== null} />
        </div>
      </div>
      {isOnPhone && <PhoneBar />}
      <TaskDialogs />
      <DialogHost />
      <Toasts />
    </div>
  );
}
