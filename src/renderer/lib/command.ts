import type { LucideIcon } from 'lucide-react';
import { useEffect } from 'react';
import { createStore } from './store.ts';

/** Something to do, as a menu and the palette show it. */
export interface Command {
  label: string;
  icon: LucideIcon;
  /** A shortcut such as `Mod+K`. */
  keys?: string;
  isDestructive?: boolean;
  run(): void;
}

export const screenCommands = createStore<Command[]>([]);

/** Offers these in the palette while the screen is shown. */
export function useScreenCommands(commands: Command[]): void {
  useEffect(() => {
    screenCommands.set(commands);
    return () => screenCommands.set([]);
  }, [commands]);
}
