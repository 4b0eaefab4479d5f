import { useEffect } from 'react';
import { createStore, useStore } from '../lib/store.ts';

/** A hook that gives a heavy module, or null until the first component to want it has loaded it. */
export function onDemand<Module>(
  load: () => Promise<Module>,
): (isWanted: boolean) => Module | null {
  const loaded = createStore<Module | null>(null);
  return function useModule(isWanted) {
    useEffect(() => {
      // Without the module, the plain source stays on screen.
      if (isWanted && !loaded.get()) load().then(loaded.set, console.warn);
    }, [isWanted]);
    return useStore(loaded);
  };
}
