import { Inbox, type LucideIcon, Menu, MessageSquare, PanelTop } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from '../lib/store.ts';
import { useOpenTasks } from '../queue/open-tasks.ts';
import { panelTaskId } from '../queue/selection.ts';
import { type PhonePane, phonePane } from './panes.ts';
import { PAGES } from './pages.ts';
import { useRoute } from './router.ts';

function Tab(props: { pane: PhonePane; icon: LucideIcon; children: ReactNode }): ReactNode {
  const { pane, icon: Icon, children } = props;
  function show(): void {
    panelTaskId.set(null);
    phonePane.set(pane);
  }
  return (
    <button
      type="button"
      aria-current={useStore(phonePane) === pane || undefined}
      className="flex h-13 flex-1 flex-col items-center justify-center gap-0.5 text-xs font-medium text-muted -outline-offset-2 aria-[current]:text-accent-ink"
      onClick={show}
    >
      <Icon className="size-4.5" />
      {children}
    </button>
  );
}

/** A phone shows one pane at a time, and this chooses it. */
export function PhoneBar(): ReactNode {
  const route = useRoute();
  const waiting = useOpenTasks({ limit: 1 }).total;
  const page = PAGES.find(({ name }) => route.screen === 'page' && name === route.name);
  return (
    <nav aria-label="Panes" className="flex shrink-0 border-t bg-sidebar">
      <Tab pane="sidebar" icon={Menu}>
        Menu
      </Tab>
      <Tab pane="main" icon={page?.icon ?? (route.screen === 'chat' ? MessageSquare : PanelTop)}>
        {page?.label ?? 'Chat'}
      </Tab>
      <Tab pane="queue" icon={Inbox}>
        Decisions{waiting > 0 && ` (${waiting})`}
      </Tab>
    </nav>
  );
}
