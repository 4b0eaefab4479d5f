import { wordsOf } from '../../runtime/text.ts';
import type { Access } from '../../runtime/types.ts';

const READS = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'QUERY']);
const DELETING = new Set(['delete', 'remove', 'destroy', 'purge', 'erase']);

/**
 * A name can only make an operation stricter. A POST that is called `search` stays a write until
 * the overlay says otherwise, since a host may run reads without asking.
 */
export function accessOf(method: string, name: string): Access {
  if (READS.has(method)) return 'read';
  return method === 'DELETE' || wordsOf(name).some((word) => DELETING.has(word))
    ? 'delete'
    : 'write';
}
