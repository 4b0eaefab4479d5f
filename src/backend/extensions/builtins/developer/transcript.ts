import { stripVTControlCharacters } from 'node:util';

/** Kept from each end of a command's output. */
const KEPT_CHARACTERS = 1_000_000;
const FLUSH_MS = 50;
const MAX_FLUSH_CHARACTERS = 16_000;

/** A command's output: passed on in batches as it comes, and kept within a bound. */
export class Transcript {
  readonly #print: ((text: string) => void) | undefined;
  #head = '';
  #tail = '';
  #length = 0;
  #unsent = '';
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(print?: (text: string) => void) {
    this.#print = print;
  }

  add(text: string): void {
    if (this.#closed) return;
    this.#length += text.length;
    if (this.#head.length < KEPT_CHARACTERS) this.#head += text;
    else this.#tail += text;
    if (this.#tail.length > 2 * KEPT_CHARACTERS) this.#tail = this.#tail.slice(-KEPT_CHARACTERS);
    if (!this.#print) return;
    this.#unsent += text;
    if (this.#unsent.length > MAX_FLUSH_CHARACTERS) {
      this.#unsent = `\n…\n${this.#unsent.slice(-MAX_FLUSH_CHARACTERS)}`;
    }
    this.#timer ??= setTimeout(() => this.#flush(), FLUSH_MS);
  }

  /** Gives all that is kept. What comes later is dropped. */
  close(): string {
    this.#flush();
    this.#closed = true;
    const missing = this.#length - this.#head.length - this.#tail.length;
    const gap = missing > 0 ? `\n[${missing} characters are left out here.]\n` : '';
    return clean(this.#head + gap + this.#tail);
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#unsent) this.#print?.(clean(this.#unsent));
    this.#unsent = '';
  }
}

function clean(text: string): string {
  return stripVTControlCharacters(text).replaceAll('\0', '').toWellFormed();
}
