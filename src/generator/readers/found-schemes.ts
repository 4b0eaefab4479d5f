import type { Scheme } from '../../runtime/types.ts';
import { TOKEN, withSuffixes } from '../catalog/schemes.ts';
import { claim } from '../catalog/names.ts';
import { looksSecret } from '../loose.ts';

/** A long run of letters and digits is more likely a key than a setting. */
export function mayBeSecret(name: string, value: string): boolean {
  const isRandom = /[\w+/=-]{20,}/.exec(value)?.[0].match(/\d/g)?.length ?? 0;
  return looksSecret(name) || /auth|token|sig(nature)?$|cookie/i.test(name) || isRandom > 2;
}

/** Collects schemes from files that hold credentials in their requests. No value is kept. */
export class FoundSchemes {
  readonly #found = new Map<string, [name: string, scheme: Scheme]>();
  readonly #names = new Set<string>();

  get all(): Record<string, Scheme> {
    return withSuffixes([...this.#found.values()]);
  }

  /** Gives the scheme's name. Requests with different `identity` get variables of their own. */
  add(wanted: string, scheme: Scheme, identity = ''): string {
    const key = JSON.stringify([scheme, identity]);
    const entry = this.#found.get(key) ?? [claim(wanted, this.#names), scheme];
    this.#found.set(key, entry);
    return entry[0];
  }

  /** Splits a request's headers into those that are always sent and the schemes for the rest. */
  sortHeaders(given: [name: string, value: string][]): {
    headers: Record<string, string>;
    needs: string[];
  } {
    const headers = new Map<string, string>();
    const needs: string[] = [];
    for (const [name, value] of given.filter(([each]) => TOKEN.test(each))) {
      const word = /^authorization$/i.test(name)
        ? /^(bearer|basic) /i.exec(value)?.[1]?.toLowerCase()
        : undefined;
      if (word)
        needs.push(this.add(word, { kind: word === 'basic' ? 'basic' : 'bearer', suffix: '' }));
      else if (mayBeSecret(name, value))
        needs.push(this.add(name, { kind: 'apiKey', suffix: '', in: 'header', name }));
      else if (/^[ -~]*$/.test(value)) headers.set(name.toLowerCase(), value);
    }
    return { headers: Object.fromEntries(headers), needs };
  }
}
