import type { JsonObject } from '../../../contracts/common.ts';
import { parseJson } from '../../base/json.ts';
import { decodeText } from '../../base/text.ts';
import { isYamlMap } from '../../config/yaml-file.ts';
import { refusal } from './link.ts';
import type { Link } from './link.ts';
import type { Query } from './query.ts';

const RESERVED = ['config', 'scheduledJob'];

function decodeRecipe(config: string): JsonObject {
  // On its way here, a bare + of standard base64 may have been taken for a space.
  const base64 = config.replaceAll(' ', '+');
  const text = /^[\w+/-]+={0,2}$/.test(base64) ? decodeText(Buffer.from(base64, 'base64')) : null;
  if (text === null) throw refusal('The recipe link is damaged: its "config" is not base64 text.');
  const recipe = parseJson('The recipe in the link\'s "config"', text);
  if (!isYamlMap(recipe)) throw refusal('The link\'s "config" holds no recipe.');
  const missing = ['title', 'description'].find((field) => typeof recipe[field] !== 'string');
  if (missing) throw refusal(`The recipe in the link's "config" has no "${missing}".`);
  return recipe;
}

export function parseRecipeLink(query: Query): Link {
  const config = query.one('config');
  if (!config) throw refusal('The recipe link has no "config".');
  const names = query.names().filter((name) => !RESERVED.includes(name));
  const params = Object.fromEntries(names.map((name) => [name, query.one(name) ?? '']));
  return { kind: 'recipe', recipe: decodeRecipe(config), params };
}
