import { oneLine, shorten } from '../../base/text.ts';
import type { CatalogEntry } from './catalog.ts';

const MAX_LOADED = 5;

function words(text: string): string[] {
  return text.replaceAll(/(\p{Ll})(\p{Lu})/gu, '$1 $2').split(/[^\p{L}\p{N}]+/u);
}

/** The best matches, best first, with the text that tells the model of them. */
export async function searchTools(
  entries: readonly CatalogEntry[],
  query: string,
): Promise<{ toolIds: string[]; text: string }> {
  const { default: MiniSearch } = await import('minisearch');
  const index = new MiniSearch({ fields: ['name', 'description'], tokenize: words });
  index.addAll(
    entries.map(({ tool }, id) => ({ id, name: tool.id, description: tool.description })),
  );
  const ranked = index
    .search(query, {
      boost: { name: 3 },
      prefix: (term) => term.length > 2 && !/\d/.test(term),
      fuzzy: (term) => term.length > 4 && 0.2,
    })
    .flatMap(({ id }) => entries[id as number] ?? []);
  const named = entries.filter(({ tool, offered }) => [tool.name, offered.name].includes(query));
  const found = [...new Set([...named, ...ranked])].slice(0, MAX_LOADED);
  const lines = found.map(
    ({ offered }) => `- ${offered.name}: ${shorten(oneLine(offered.description ?? ''), 200)}`,
  );
  return {
    toolIds: found.map(({ tool }) => tool.id),
    text: lines.length
      ? `These tools are loaded now:\n${lines.join('\n')}`
      : 'No tool matches. Try other words, or the name of an extension.',
  };
}
