// Goose's recipe format.
import * as z from 'zod';
import { InputType } from '../../../contracts/recipe.ts';
import { isNestedTooDeeply } from '../../base/json.ts';
import { isYamlMap } from '../../config/yaml-file.ts';
import type { Rendered } from './templates/render.ts';
import { readYaml } from './yaml.ts';

const QUOTE_HINT = 'it must be text. Put quotes around text that begins with {{';
const expecting = (what: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? 'it is missing' : what),
});
const oneOf = <const Names extends readonly string[]>(names: Names) =>
  z.enum(names, expecting(`it must be one of ${names.join(', ')}`));
const listOf = <Item extends z.ZodType>(item: Item) =>
  z.array(item, expecting('it must be a list'));
const mapOf = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.object(shape, expecting('it must be a map of keys to values'));

const Text = z.string(expecting(QUOTE_HINT));
const TextMap = z.record(z.string(), Text, expecting('it must be a map of names to values'));
const Flag = z.stringbool('it must be true or false');
const Amount = z.coerce.number('it must be a number').min(0, 'it cannot be below 0');
const Count = Amount.int('it must be a whole number').min(1, 'it must be greater than 0');

const Extension = mapOf({
  type: oneOf(['stdio', 'builtin', 'platform', 'streamable_http', 'sse']),
  name: Text,
  description: Text.optional(),
  display_name: Text.optional(),
  cmd: Text.optional(),
  args: listOf(Text).optional(),
  cwd: Text.optional(),
  uri: Text.optional(),
  headers: TextMap.optional(),
  socket: Text.optional(),
  client_id: Text.optional(),
  client_secret_key: Text.optional(),
  scopes: listOf(Text).optional(),
  envs: TextMap.optional(),
  env: TextMap.optional(),
  env_keys: listOf(Text).optional(),
  timeout: Amount.optional(),
  bundled: Flag.optional(),
  available_tools: listOf(Text).optional(),
}).check(({ value, issues }) => {
  if (value.type === 'builtin' || value.type === 'platform') return;
  const field = value.type === 'stdio' ? 'cmd' : 'uri';
  if (value[field] !== undefined) return;
  issues.push({ code: 'custom', input: value, path: [field], message: 'it is missing' });
});
export type RecipeExtension = z.infer<typeof Extension>;

const Parameter = mapOf({
  key: Text,
  input_type: oneOf(InputType.options),
  requirement: oneOf(['required', 'optional', 'user_prompt']),
  description: Text,
  default: Text.optional(),
  options: listOf(Text).optional(),
});
export type Parameter = z.infer<typeof Parameter>;

const SubRecipe = mapOf({
  name: Text,
  path: Text,
  values: TextMap.optional(),
  sequential_when_repeated: Flag.default(false),
  description: Text.optional(),
});
export type SubRecipe = z.infer<typeof SubRecipe>;

const Recipe = mapOf({
  version: Text.default('1.0.0'),
  title: Text,
  description: Text,
  instructions: Text.optional(),
  prompt: Text.optional(),
  extensions: listOf(Extension).optional(),
  settings: mapOf({
    goose_provider: Text.optional(),
    goose_model: Text.optional(),
    temperature: Amount.optional(),
    max_turns: Count.optional(),
  }).optional(),
  activities: listOf(Text).optional(),
  author: mapOf({ contact: Text.optional(), metadata: Text.optional() }).optional(),
  parameters: listOf(Parameter).optional(),
  response: mapOf({
    json_schema: z.record(z.string(), z.unknown(), 'it must be a map').optional(),
  }).optional(),
  sub_recipes: listOf(SubRecipe).optional(),
  retry: mapOf({
    max_retries: Count,
    checks: listOf(mapOf({ type: oneOf(['shell', 'Shell']), command: Text })),
    on_failure: Text.optional(),
    timeout_seconds: Count.optional(),
    on_failure_timeout_seconds: Count.optional(),
  }).optional(),
  /** Ours: the acceptance profile that its work has to meet. */
  accept: Text.regex(/^[\w-]+$/, "it must be a profile's name").optional(),
});
export type Recipe = z.infer<typeof Recipe>;

/** A failure's message is a clause, to end the caller's sentence. */
export function parseRecipe(rendered: Rendered): Recipe {
  const file = readYaml(rendered, Object.keys(Recipe.shape));
  if (!isYamlMap(file)) throw new Error('it must be a YAML or JSON map, with a title and a prompt');
  if (isNestedTooDeeply(file)) throw new Error('it is nested too deeply');
  const { data, error } = Recipe.safeParse(isYamlMap(file.recipe) ? file.recipe : file);
  if (data) return data;
  const faults = error.issues.map(({ path, message }) => `${z.core.toDotPath(path)}: ${message}`);
  throw new Error(faults.slice(0, 5).join('; '));
}
