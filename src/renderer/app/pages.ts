import {
  BellRing,
  Blocks,
  ChartColumn,
  ChefHat,
  type LucideIcon,
  Server,
  Settings,
  SquareKanban,
  UsersRound,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Scope } from '../../contracts/identity.ts';
import { may } from '../api/rights.ts';

export interface PageProps {
  /** What follows the page's name in the address. */
  section: string | undefined;
}

export interface PageEntry {
  /** Its address is `#/NAME`. */
  name: string;
  label: string;
  icon: LucideIcon;
  keys?: string;
  /** Without this scope it is not offered. */
  needs?: Scope;
  /** A single user finds it in the palette alone. */
  isForTeams?: true;
  Screen: ComponentType<PageProps>;
}

export const SETTINGS_PAGE: PageEntry = {
  name: 'settings',
  label: 'Settings',
  icon: Settings,
  needs: 'tasks:approve',
  keys: 'Mod+,',
  Screen: lazy(() => import('../settings/settings-page.tsx')),
};

/** Each has an address, a link in the sidebar and an entry in the palette. */
export const PAGES: PageEntry[] = [
  {
    name: 'board',
    label: 'Board',
    icon: SquareKanban,
    Screen: lazy(() => import('../board/board-page.tsx')),
  },
  {
    name: 'servers',
    label: 'Servers',
    icon: Server,
    Screen: lazy(() => import('../servers/servers-page.tsx')),
  },
  {
    name: 'extensions',
    label: 'Extensions',
    icon: Blocks,
    needs: 'tasks:approve',
    Screen: lazy(() => import('../extensions/extensions-page.tsx')),
  },
  {
    name: 'recipes',
    label: 'Recipes',
    icon: ChefHat,
    needs: 'tasks:approve',
    Screen: lazy(() => import('../recipes/recipes-page.tsx')),
  },
  {
    name: 'insights',
    label: 'Insights',
    icon: ChartColumn,
    Screen: lazy(() => import('../insights/insights-page.tsx')),
  },
  {
    name: 'channels',
    label: 'Channels',
    icon: BellRing,
    needs: 'tasks:approve',
    Screen: lazy(() => import('../channels/channels-page.tsx')),
  },
  {
    name: 'people',
    label: 'People',
    icon: UsersRound,
    isForTeams: true,
    Screen: lazy(() => import('../people/people-page.tsx')),
  },
  SETTINGS_PAGE,
];

export function offeredPages(): PageEntry[] {
  return PAGES.filter(({ needs }) => !needs || may(needs));
}
