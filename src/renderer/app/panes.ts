import { preference } from '../lib/preferences.ts';
import { createStore, type Store } from '../lib/store.ts';
import { LIMITS, type PaneName } from './layout.ts';

function width(name: PaneName): Store<number> {
  return preference<number>(`${name}-width`, LIMITS[name].usual);
}

export const panes = {
  sidebar: { width: width('sidebar'), isOpen: preference<boolean>('sidebar-open', true) },
  panel: { width: width('panel') },
  queue: { width: width('queue'), isOpen: preference<boolean>('queue-open', true) },
};

export type PhonePane = 'sidebar' | 'main' | 'queue';

/** A phone is mostly for deciding, so it opens on the queue unless the address names a place. */
export const phonePane = createStore<PhonePane>(/^#\/\w/.test(location.hash) ? 'main' : 'queue');
