import { createStore, useStore } from './store.ts';

const clock = createStore(Date.now());
setInterval(() => clock.set(Date.now()), 15_000);

/** The time, fresh enough for labels such as "2 h left". */
export function useNow(): number {
  return useStore(clock);
}
