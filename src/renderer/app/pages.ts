import { Blocks, type LucideIcon, Settings } from 'lucide-react';
import { type ComponentType, lazy } from 'react';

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
  Screen: ComponentType<PageProps>;
}

export const SETTINGS_PAGE: PageEntry = {
  name: 'settings',
  label: 'Settings',
  icon: Settings,
  keys: 'Mod+,',
  Screen: lazy(() => import('../settings/settings-page.tsx')),
};

/** Each has an address, a link in the sidebar and an entry in the palette. */
export const PAGES: PageEntry[] = [
  {
    name: 'extensions',
    label: 'Extensions',
    icon: Blocks,
    Screen: lazy(() => import('../extensions/extensions-page.tsx')),
  },
  SETTINGS_PAGE,
];
