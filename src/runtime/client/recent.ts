/** Keeps values for a time and within a total size. The oldest go first. */
export class Recent<Value> {
  readonly #entries = new Map<string, { value: Value; size: number; expires: number }>();
  readonly #lifeMs: number;
  readonly #capacity: number;
  #size = 0;

  constructor(lifeMs: number, capacity: number) {
    this.#lifeMs = lifeMs;
    this.#capacity = capacity;
  }

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    return entry && entry.expires > Date.now() ? entry.value : undefined;
  }

  /** The newest value is kept even if it is larger than the capacity. */
  set(key: string, value: Value, size: number): void {
    this.#delete(key);
    for (const [oldest, { expires }] of this.#entries) {
      if (expires > Date.now() && this.#size + size <= this.#capacity) break;
      this.#delete(oldest);
    }
    this.#entries.set(key, { value, size, expires: Date.now() + this.#lifeMs });
    this.#size += size;
  }

  clear(): void {
    this.#entries.clear();
    this.#size = 0;
  }

  #delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}
