import { wordsOf } from '../../runtime/text.ts';
import type { Scheme } from '../../runtime/types.ts';

/** What a header or a cookie may be called. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** The first scheme of each kind reads the plain variables, such as `API_KEY`. Later ones add their names. */
export function withSuffixes(schemes: [name: string, scheme: Scheme][]): Record<string, Scheme> {
  const kinds = new Set<string>();
  // These would turn `API_TOKEN` into a variable that means something else.
  const taken = new Set(['_URL', '_FILE']);
  const named = schemes.map(([name, scheme], at) => {
    const words = wordsOf(name).join('_').replace(/\W/g, '').toUpperCase().slice(0, 40);
    const own =
      taken.has(`_${words}`) || !words || /^(URL|FILE)/.test(words)
        ? `_${at + 1}${words && '_'}${words}`
        : `_${words}`;
    const suffix = kinds.has(scheme.kind) ? own : '';
    kinds.add(scheme.kind);
    taken.add(suffix);
    return [name, { ...scheme, suffix }] as const;
  });
  return Object.fromEntries(named);
}

/** Many descriptions say nothing of credentials though the API needs one. These are sent if set. */
export function undeclaredAuth(): { schemes: Record<string, Scheme>; security: string[][] } {
  return {
    schemes: { token: { kind: 'bearer', suffix: '' }, login: { kind: 'basic', suffix: '' } },
    security: [['token'], ['login'], []],
  };
}
