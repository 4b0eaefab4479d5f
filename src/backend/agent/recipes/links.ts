// A recipe in a link, and the limits that bind one.
import { stringify } from 'yaml';
import { OWN_SCHEME } from '../../../contracts/link.ts';
import type { SharedLink } from '../../../contracts/link.ts';
import type { RecipeValues } from '../../../contracts/recipe.ts';
import { invalid, messageOf } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import type { Config } from '../../config/config.ts';
import { checkAllowlist } from '../../extensions/links/allowlist.ts';
import { checkVariable } from '../../extensions/links/barred-variables.ts';
import { addressOf } from '../../extensions/links/extension-link.ts';
import type { Provenance } from '../../extensions/links/launchers/provenance.ts';
import { refusal } from '../../extensions/links/link.ts';
import { MASK, maskText } from '../../extensions/links/outline.ts';
import { parseLink } from '../../extensions/links/parse.ts';
import { checkPolicy } from '../../extensions/links/policy.ts';
import { namesSecret } from '../../extensions/process/environment.ts';
import type { RecipeFile } from './files.ts';
import { libraryFolder } from './finding.ts';
import type { Recipe, RecipeExtension } from './format.ts';
import { usesOtherTemplates, validateRecipe } from './validate.ts';

export const LINK_ORIGIN = 'The link';

export function toYaml(recipe: unknown): string {
  return stringify(recipe, { lineWidth: 0, blockQuote: 'literal', aliasDuplicateObjects: false });
}

export function readLink(config: Config, url: string): { file: RecipeFile; params: RecipeValues } {
  const link = parseLink(url);
  if (link.kind !== 'recipe') throw invalid('link', 'This link holds no recipe.');
  const [text, folder] = [toYaml(link.recipe), libraryFolder(config)];
  return { file: { origin: LINK_ORIGIN, text, folder, isFromLink: true }, params: link.params };
}

async function checkExtension(config: Config, entry: RecipeExtension): Promise<Provenance[]> {
  const { type, cmd = '', args = [], uri = '', env_keys: secrets = [] } = entry;
  const names = [...Object.keys({ ...entry.env, ...entry.envs }), ...secrets];
  for (const name of names) checkVariable(name);
  if (type === 'builtin' || type === 'platform') return [];
  const field = (['cwd', 'socket'] as const).find((each) => entry[each]);
  if (field) throw refusal(`A link may not set the "${field}" of an extension.`);
  if (type !== 'stdio' && /^[^/]*\/\/[^/]*\$/.test(uri)) {
    throw refusal('A link may not take the host of an address from a variable.');
  }
  const server =
    type === 'stdio' ? { command: [cmd, ...args] } : { uri: addressOf(uri), headers: [] };
  return [await checkPolicy({ server, variables: [] }, config)];
}

export function shellCommandsOf({ retry }: Recipe): string[] {
  return retry
    ? [...retry.checks.map(({ command }) => command), retry.on_failure ?? []].flat()
    : [];
}

/** Throws the cause if an install link could not do what this recipe does. */
export async function checkLinkedRecipe(config: Config, recipe: Recipe): Promise<Provenance[]> {
  const sources: Provenance[] = [];
  for (const entry of recipe.extensions ?? [])
    sources.push(...(await checkExtension(config, entry)));
  for (const line of shellCommandsOf(recipe)) {
    await checkAllowlist({ command: ['sh', '-c', line] }, config);
  }
  return sources;
}

function withoutSecrets(entry: RecipeExtension): RecipeExtension {
  const hide = (text: string): string => maskText(redact(text).replaceAll('[redacted]', MASK));
  const isNamed = (name: string, value: string): boolean =>
    (namesSecret(name) || /^(?:authorization|cookie)$/i.test(name)) && !/\$|\{\{/.test(value);
  const hideIn = (map?: RecipeValues): RecipeValues | undefined =>
    map &&
    Object.fromEntries(
      Object.entries(map).map(([name, value]) => [name, isNamed(name, value) ? MASK : value]),
    );
  const hideLiteral = (text: string): string => (text.includes('{{') ? text : hide(text));
  return {
    ...entry,
    args: entry.args?.map(hideLiteral),
    uri: entry.uri && hideLiteral(entry.uri),
    envs: hideIn(entry.envs),
    env: hideIn(entry.env),
    headers: hideIn(entry.headers),
  };
}

/** What Goose's stricter reader asks of an entry. */
function inFull(entry: RecipeExtension): RecipeExtension {
  return entry.type === 'stdio' ? { ...entry, args: entry.args ?? [] } : entry;
}

export async function writeLink(
  config: Config,
  file: RecipeFile,
  params: RecipeValues = {},
): Promise<SharedLink & { title: string }> {
  const recipe = await validateRecipe(file);
  const extensions = recipe.extensions?.map(withoutSecrets).map(inFull);
  const json = JSON.stringify({ ...recipe, extensions });
  const query = Object.entries(params).map(
    (pair) => `&${pair.map((text) => encodeURIComponent(text.toWellFormed())).join('=')}`,
  );
  const link = `${OWN_SCHEME}://recipe?config=${Buffer.from(json).toString('base64url')}${query.join('')}`;
  const notes = [
    json.includes(MASK) && `${MASK} stands for what looked like a secret. It has to be edited in.`,
    recipe.sub_recipes?.length && 'A link carries no sub-recipes, only their paths.',
    usesOtherTemplates(file.text) &&
      'Its templates are merged into one, with each condition taken as it holds for a given value.',
  ];
  try {
    parseLink(link);
    await checkLinkedRecipe(config, recipe);
  } catch (error) {
    notes.push(`Whoever opens this link may have it refused. ${messageOf(error)}`);
  }
  return { link, title: recipe.title, notes: notes.filter((note) => typeof note === 'string') };
}
