import type { Operation } from '../../runtime/types.ts';
import { compact } from '../loose.ts';
import { asciiWords, nounsOf } from './names.ts';

export interface ToolGroup {
  /** Also its module's name. */
  name: string;
  description?: string;
  operations: Operation[];
}

const LARGEST = 49;
/** Windows gives these names to devices, whatever the extension. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

const slugOf = (text = ''): string => asciiWords(text).join('-').slice(0, 40).replace(/-$/, '');

function topicsOf({ tags = [], path, id }: Operation): string[] {
  const nouns = path ? nounsOf(path) : id.split('_').slice(1);
  const topics = [tags[0], ...nouns].map(slugOf).filter(Boolean);
  return [...new Set(topics)];
}

/** A large group gives up its larger topics, and what is still too large is split in order. */
function split(name: string, operations: Operation[], level: number): [string, Operation[]][] {
  if (operations.length <= LARGEST) return [[name, operations]];
  if (level > 3) {
    const size = Math.ceil(operations.length / Math.ceil(operations.length / LARGEST));
    const parts = Map.groupBy(operations, (_each, at) => Math.floor(at / size));
    return [...parts].map(([at, part]) => [at === 0 ? name : `${name}-${at + 1}`, part]);
  }
  const topics = [...Map.groupBy(operations, (each) => topicsOf(each)[level] ?? '')];
  const apart = topics.filter(
    ([topic, part]) => topic && part.length >= 8 && part.length < operations.length,
  );
  const moved = new Set(apart.flatMap(([, part]) => part));
  return [
    ...split(
      name,
      operations.filter((each) => !moved.has(each)),
      level + 1,
    ),
    ...apart.flatMap(([topic, part]) => split(`${name}-${topic}`, part, level + 1)),
  ].filter(([, part]) => part.length > 0);
}

/** By the first tag, or else by the first noun of the path. */
export function groupOperations(operations: Operation[], tags: Map<string, string>): ToolGroup[] {
  const topics = Map.groupBy(
    operations,
    ({ tags: own = [], path }) => slugOf(own[0]) || slugOf(nounsOf(path)[0]) || 'general',
  );
  const taken = new Set<string>();
  const groups = [...topics].flatMap(([topic, all]) =>
    split(DEVICE.test(topic) ? `${topic}-tools` : topic, all, 1).map(([wanted, part]) => {
      let name = wanted;
      for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
      taken.add(name);
      return compact({
        name,
        description: tags.get(part[0]?.tags?.[0] ?? '') || undefined,
        operations: part,
      });
    }),
  );
  return groups.sort((a, b) => (a.name < b.name ? -1 : 1));
}
