import { shorten } from '../../base/text.ts';
import { refusal } from './link.ts';

/** A piece of a link, for an error message. */
export function quote(text: string): string {
  return `"${shorten(text, 120)}"`;
}

/** A link's parameters. Unlike URLSearchParams, it refuses what it would have to guess at. */
export class Query {
  readonly #encoded = new Map<string, string[]>();
  readonly #plus: string;

  constructor(text: string, plusMeans: ' ' | '+') {
    this.#plus = plusMeans;
    for (const pair of text.split('&').filter(Boolean)) {
      const [encodedName, value] = splitAt('=', pair);
      const name = this.#decode('of parameter names', encodedName);
      const values = this.#encoded.get(name) ?? [];
      values.push(value);
      this.#encoded.set(name, values);
    }
  }

  names(): string[] {
    return [...this.#encoded.keys()];
  }

  all(name: string): string[] {
    return (this.#encoded.get(name) ?? []).map((value) => this.#decode(quote(name), value));
  }

  one(name: string): string | undefined {
    const [value, other] = new Set(this.all(name));
    if (other === undefined) return value;
    throw refusal(`The link gives ${quote(name)} twice, with different values.`);
  }

  #decode(what: string, text: string): string {
    try {
      return decodeURIComponent(text.replaceAll('+', this.#plus));
    } catch {
      throw refusal(`The link is damaged: the text ${what} has a % escape that is not valid.`);
    }
  }
}

/** At the first separator. Without one, the second part is empty. */
export function splitAt(separator: string, text: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + separator.length)];
}
