import { INVALID_PARAMS, ProtocolError } from '../errors.ts';
import type { JsonObject } from '../json.ts';
import type { Catalog } from '../tools/catalog.ts';
import type { Api } from '../types.ts';
import { textContent } from './messages.ts';
import { overview } from './resources.ts';

const EXPLORE = 'explore';
const REQUEST =
  'From this overview, tell me what you can do for me, and suggest three things to ask first.';

export function listPrompts({ title }: Api): JsonObject[] {
  return [
    {
      name: EXPLORE,
      title: `Explore ${title}`,
      description: 'See what can be done, and where to start.',
    },
  ];
}

export async function getPrompt(catalog: Catalog, name: string): Promise<JsonObject> {
  if (name !== EXPLORE) throw new ProtocolError(INVALID_PARAMS, `Unknown prompt: ${name}`);
  return {
    messages: [{ role: 'user', content: textContent(`${await overview(catalog)}\n\n${REQUEST}`) }],
  };
}
