import { type LucideIcon, PanelLeft, Search, SquarePen } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { rights, useMay } from '../api/rights.ts';
import { ChatList } from '../chat/chat-list.tsx';
import { useStore } from '../lib/store.ts';
import { RemoteChip } from '../desktop/remote-chip.tsx';
import { NotificationsMenu } from '../notifications/notifications-menu.tsx';
import { panelTaskId } from '../queue/selection.ts';
import { IconButton } from '../ui/button.tsx';
import { NavLink } from '../ui/nav-link.tsx';
import { startNewChat } from './actions.tsx';
import { offeredPages, type PageEntry, SETTINGS_PAGE } from './pages.ts';
import { openPalette } from './palette.tsx';
import { panes } from './panes.ts';
import { navigate, useRoute } from './router.ts';

function useWorkPages(): PageEntry[] {
  const isTeam = useStore(rights)?.team;
  return offeredPages().filter((page) => page !== SETTINGS_PAGE && (isTeam || !page.isForTeams));
}

function Label({ icon: Icon, text }: { icon: LucideIcon; text: string }): ReactNode {
  return (
    <>
      <Icon className="text-muted" />
      {text}
    </>
  );
}

function PageLink({ page }: { page: PageEntry }): ReactNode {
  const route = useRoute();
  return (
    <NavLink
      href={`#/${page.name}`}
      isCurrent={route.screen === 'page' && route.name === page.name}
    >
      <Label icon={page.icon} text={page.label} />
    </NavLink>
  );
}

function SearchButton(): ReactNode {
  return <IconButton label="Search" keys="Mod+K" icon={Search} onClick={openPalette} />;
}

export const Sidebar = memo(function Sidebar(): ReactNode {
  const [route, pages, mayChat] = [useRoute(), useWorkPages(), useMay('tasks:approve')];
  return (
    <nav aria-label="Sidebar" className="flex h-full flex-col bg-sidebar">
      <div className="flex h-11 shrink-0 items-center pr-2 pl-4">
        <span className="mr-auto truncate font-semibold">GooseFactory</span>
        <SearchButton />
        <IconButton
          label="Collapse the sidebar"
          keys="Mod+B"
          icon={PanelLeft}
          className="max-sm:hidden"
          onClick={() => panes.sidebar.isOpen.set(false)}
        />
      </div>
      <RemoteChip />
      <div className="flex flex-col gap-px px-2">
        {mayChat && (
          <NavLink href="#/" isCurrent={route.screen === 'chat' && route.chatId === null}>
            <Label icon={SquarePen} text="New chat" />
          </NavLink>
        )}
        {pages.map((page) => (
          <PageLink key={page.name} page={page} />
        ))}
      </div>
      {mayChat ? <ChatList /> : <div className="flex-1" />}
      <div className="grid grid-cols-[minmax(0,1fr)_auto] items-center gap-1 p-2">
        {mayChat ? <PageLink page={SETTINGS_PAGE} /> : <span />}
        <NotificationsMenu />
      </div>
    </nav>
  );
});

function expand(): void {
  // If it is open already, it was folded to make room for the panel.
  if (panes.sidebar.isOpen.get()) panelTaskId.set(null);
  panes.sidebar.isOpen.set(true);
}

export function SidebarRail(): ReactNode {
  const [pages, mayChat] = [useWorkPages(), useMay('tasks:approve')];
  return (
    <nav aria-label="Sidebar" className="flex h-full flex-col items-center gap-1 bg-sidebar py-2">
      <IconButton label="Expand the sidebar" keys="Mod+B" icon={PanelLeft} onClick={expand} />
      {mayChat && (
        <IconButton label="New chat" keys="Mod+Shift+O" icon={SquarePen} onClick={startNewChat} />
      )}
      <SearchButton />
      <NotificationsMenu />
      {[...pages, ...(mayChat ? [SETTINGS_PAGE] : [])].map(({ name, label, icon, keys }) => (
        <IconButton
          key={name}
          {...{ label, icon, keys }}
          className="last:mt-auto"
          onClick={() => navigate(`/${name}`)}
        />
      ))}
    </nav>
  );
}
