import { preference } from '../lib/preferences.ts';
import type { Store } from '../lib/store.ts';
import { LIMITS, type PaneName } from './layout.ts';

function width(name: PaneName): Store<number> {
  return preference<number>(`${name}-width`, LIMITS[name].usual);
}

export const panes = {
  sidebar: { width: width('sidebar'), isOpen: preference<boolean>('sidebar-open', true) },
  panel: { width: width('panel') },
  queue: { width: width('queue'), isOpen: preference<boolean>('queue-open', true) },
};
