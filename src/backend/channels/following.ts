import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../base/log.ts';
import type { Store } from '../store/store.ts';

const RETRY_MS = 2000;

/**
 * Runs `pass` now and after events of these types, never twice at once. It keeps its own cursor in
 * the store, and says whether there is more to do.
 */
export function follow(
  store: Store,
  types: readonly string[],
  pass: (head: number) => Promise<boolean>,
): AsyncDisposable {
  const stopping = new AbortController();
  const { signal } = stopping;
  let line: Promise<void> = Promise.resolve();
  let isDue = false;

  async function run(): Promise<void> {
    isDue = false;
    for (let hasMore = true; hasMore && !signal.aborted;) {
      try {
        hasMore = await pass(store.events.head);
      } catch (error) {
        log.error('Following events failed, and is tried again', { error });
        await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
      }
    }
  }
  function catchUp(): void {
    if (isDue) return;
    isDue = true;
    line = line.then(run);
  }

  const stop = store.events.on(({ type }) => types.includes(type) && catchUp());
  catchUp();
  return {
    async [Symbol.asyncDispose]() {
      stop();
      stopping.abort();
      await line;
    },
  };
}
