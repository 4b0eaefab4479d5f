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

/** What one person has typed must not show for the next who signs in here. */
export function forgetDrafts(): void {
  try {
    const keys = Object.keys(localStorage).filter(
      (key) => key.startsWith(PREFIX) && /draft/i.test(key),
    );
    for (const key of keys) localStorage.removeItem(key);
  } catch {
    // With no storage, none were kept.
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
