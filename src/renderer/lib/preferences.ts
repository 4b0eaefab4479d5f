import { createStore, type Store } from './store.ts';

const PREFIX = 'goosefactory.';

export function readLocal(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null');
  } catch {
    return null;
  }
}

export function writeLocal(key: string, value: unknown): void {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch (error) {
    // Storage may be full or switched off; the window works on from memory.
    console.warn(`Could not keep ${key}`, error);
  }
}

/** Calls back when another window writes the key. */
export function onLocalChange(key: string, listener: () => void): void {
  addEventListener('storage', (event) => {
    if (event.key === PREFIX + key) listener();
  });
}

/** A store that this browser remembers. */
export function preference<Value extends string | number | boolean>(
  key: string,
  fallback: Value,
): Store<Value> {
  const saved = readLocal(key);
  const store = createStore(typeof saved === typeof fallback ? (saved as Value) : fallback);
  store.subscribe(() => writeLocal(key, store.get()));
  return store;
}
