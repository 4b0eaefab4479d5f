import { stripVTControlCharacters } from 'node:util';
import { redact } from '../../base/redaction.ts';
import { oneLine, shorten } from '../../base/text.ts';

const MAX_CHARACTERS = 32_000;

/** The end of what a server printed. */
export class OutputTail {
  #text = '';

  append(text: string): void {
    this.#text += text;
    // Hidden before the cut, which could otherwise leave half of a secret.
    if (this.#text.length > 2 * MAX_CHARACTERS) this.#text = this.read().slice(-MAX_CHARACTERS);
  }

  clear(): void {
    this.#text = '';
  }

  read(): string {
    return redact(stripVTControlCharacters(this.#text));
  }

  /** The line that most likely says why it ended. */
  lastWords(): string {
    const lines = this.read().split('\n').slice(-40).map(oneLine).filter(Boolean);
    const telling = lines.findLast((line) => /^[\w.]*(?:error|exception|fatal)\b/i.test(line));
    return shorten(telling ?? lines.at(-1) ?? '', 300);
  }
}
