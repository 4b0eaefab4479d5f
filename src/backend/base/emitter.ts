import { log } from './log.ts';

export type Unsubscribe = () => void;

/** One typed signal. A listener that throws does not stop the others. */
export class Emitter<Value = void> {
  readonly #listeners = new Set<(value: Value) => void>();

  get size(): number {
    return this.#listeners.size;
  }

  on(listener: (value: Value) => void): Unsubscribe {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of Array.from(this.#listeners)) {
      try {
        listener(value);
      } catch (error) {
        log.error('A listener failed', { error });
      }
    }
  }
}
