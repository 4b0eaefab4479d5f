import { FileText, Folder } from 'lucide-react';
import useSWR from 'swr';
import { findPaths } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { fitsLoosely } from '../../contracts/path-search.ts';
import type { Suggestion } from './suggestion-menu.tsx';

/** An `@` within a word, as in an email address, is no mention. */
const MENTION = /(?<![^\s(])@([^\s@"]{0,200})$/;

/** The paths that fit the `@word` before the caret. `write` gets the new text and caret. */
export function useMentions(
  { cwd, text, caret }: { cwd: string; text: string; caret: number },
  write: (text: string, caret: number) => void,
): Suggestion[] {
  const search = MENTION.exec(text.slice(Math.max(0, caret - 202), caret))?.[1];
  const { data = [] } = useSWR(
    search === undefined ? null : ['paths', cwd, search],
    ([, folder, letters]) => dataOf(findPaths({ query: { cwd: folder, search: letters } })),
    { keepPreviousData: true, revalidateOnFocus: false, shouldRetryOnError: false },
  );
  if (search === undefined) return [];
  // Paths for earlier letters show until the next arrive, but only those that still fit.
  return data
    .filter((path) => fitsLoosely(path, search))
    .map((path) => {
      const at = path.lastIndexOf('/', path.length - 2) + 1;
      return {
        name: path.slice(at),
        detail: path.slice(0, at),
        icon: path.endsWith('/') ? Folder : FileText,
        choose() {
          const before = `${text.slice(0, caret - search.length)}${/\s/.test(path) ? `"${path}"` : path} `;
          write(before + text.slice(caret).replace(/^\S* ?/, ''), before.length);
        },
      };
    });
}
