// The recipe flags of `run`. The person names the file here, so it runs with no preview, as in Goose.
import { isAbsolute, join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { stringify } from 'yaml';
import { findRecipe, nameOf } from '../backend/agent/recipes/finding.ts';
import { extensionsOf, launchOf } from '../backend/agent/recipes/launch.ts';
import type { RecipeLaunch } from '../backend/agent/recipes/launch.ts';
import { outlineText } from '../backend/agent/recipes/outline.ts';
import { prepareRecipe, prepareSub } from '../backend/agent/recipes/prepare.ts';
import type { Prepared } from '../backend/agent/recipes/prepare.ts';
import { invalid } from '../backend/base/errors.ts';
import type { Config } from '../backend/config/config.ts';
import type { RecipeValues } from '../contracts/recipe.ts';
import { printNote, printText } from './output.ts';

export interface RecipeOptions {
  recipe?: string;
  params?: RecipeValues;
  subRecipe?: string[];
  explain?: boolean;
  renderRecipe?: boolean;
}

function flagsFor(keys: string[]): string {
  return keys.map((key) => `--params ${key}=VALUE`).join(' ');
}

function explanation(prepared: Prepared): string {
  const { recipe, parameters, values, missing } = prepared;
  const lines = parameters.map(({ key, input_type: type, requirement, description, ...rest }) => {
    const notes = [
      rest.options && `one of: ${rest.options.join(', ')}`,
      rest.default !== undefined && `default: ${rest.default}`,
      values[key] !== rest.default && `given: ${values[key]}`,
    ];
    const noted = notes.flatMap((note) => (note ? ` (${note})` : [])).join('');
    return `  - ${key} (${type}, ${requirement})${noted}: ${description}`;
  });
  return [
    `${recipe.title}\n${recipe.description}`,
    lines.length > 0 && `Parameters:\n${lines.join('\n')}`,
    `What it will run:\n${outlineText(prepared)}`,
    missing.length > 0 && `Missing parameters: ${missing.join(', ')}. Add ${flagsFor(missing)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

async function askForValues({ parameters, missing }: Prepared): Promise<RecipeValues> {
  const open = parameters.filter(
    ({ key, requirement }) => requirement === 'user_prompt' && missing.includes(key),
  );
  if (open.length === 0 || !process.stdin.isTTY) return {};
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const values: RecipeValues = {};
  try {
    for (const { key, description, options } of open) {
      printNote(`${description}${options ? ` (${options.join(', ')})` : ''}`);
      values[key] = await terminal.question('> ');
    }
    return values;
  } finally {
    terminal.close();
  }
}

async function addSubRecipes(config: Config, prepared: Prepared, names: string[]): Promise<void> {
  for (const name of names) {
    const { origin, folder, text } = await findRecipe(config, name, process.cwd());
    // A ready recipe has no file, and one from GitHub is known by its name.
    const path = isAbsolute(origin) ? origin : join(folder, `${name}.yaml`);
    prepared.files.texts.set(path, text);
    const entry = { name: nameOf(path), path, sequential_when_repeated: true };
    prepared.subs.push(await prepareSub(entry, prepared.files));
  }
}

/** Gives nothing if a flag asked for the recipe to be printed instead. */
export async function launchFromCommandLine(
  config: Config,
  name: string,
  { params = {}, subRecipe = [], explain, renderRecipe }: RecipeOptions,
): Promise<RecipeLaunch | undefined> {
  const place = { cwd: process.cwd(), home: config.paths.home };
  const file = await findRecipe(config, name, place.cwd);
  let prepared = await prepareRecipe(file, params, place);
  if (explain) return void printText(explanation(prepared));
  if (prepared.missing.length > 0) {
    prepared = await prepareRecipe(file, { ...params, ...(await askForValues(prepared)) }, place);
  }
  const { missing } = prepared;
  if (missing.length > 0) {
    throw invalid('params', `Missing parameters: ${missing.join(', ')}. Add ${flagsFor(missing)}`);
  }
  if (renderRecipe) {
    const recipe = {
      ...prepared.recipe,
      extensions: prepared.recipe.extensions && extensionsOf(prepared),
    };
    return void process.stdout.write(stringify(recipe, { lineWidth: 0, blockQuote: 'literal' }));
  }
  await addSubRecipes(config, prepared, subRecipe);
  return launchOf(config, prepared);
}
