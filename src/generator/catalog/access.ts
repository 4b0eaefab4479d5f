import { wordsOf } from '../../runtime/text.ts';
import type { Access } from '../../runtime/types.ts';

const READS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'QUERY']);
const DELETING = new Set(['delete', 'remove', 'destroy', 'purge', 'erase']);

/**
 * A name can only make an operation stricter. A POST that is called `search` stays a write until
 * the overlay says otherwise, since a host may run reads without asking.
 */
export function accessOf(method: string, name: string): Access {
  const words = wordsOf(name);
  // Some APIs do everything by GET.
  if (READS.has(method)) return DELETING.has(words[0] ?? '') ? 'delete' : 'read';
  return method === 'DELETE' || words.some((word) => DELETING.has(word)) ? 'delete' : 'write';
}
