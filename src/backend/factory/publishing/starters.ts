import { oneLine, shorten } from '../../base/text.ts';
import type { Outline } from '../generating/outline.ts';

const COUNT = 4;
const MAX_LENGTH = 100;

/** Reads that need no argument, from as many groups as there are, so that each works at a click. */
export function starterQuestions(outline: Outline): string[] {
  const ready = outline.filter(
    ({ access, deprecated, arguments: taken }) =>
      access === 'read' &&
      !deprecated &&
      Object.values(taken).every(({ isRequired }) => !isRequired),
  );
  const firsts = Array.from(
    Map.groupBy(ready, ({ group }) => group).values(),
    ([first]) => first ?? [],
  ).flat();
  const titles = [...firsts, ...ready].map(({ title }) => shorten(oneLine(title), MAX_LENGTH));
  return [...new Set([...titles, 'What can you do with this API?'])].slice(0, COUNT);
}
