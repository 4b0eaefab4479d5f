// Gives a recipe its values, and gathers all that it is made of.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { RecipeValues } from '../../../contracts/recipe.ts';
import { AppError, invalid, messageOf } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { expandHome } from '../../config/paths.ts';
import { isConfined, needsShell } from '../../identity/confinement.ts';
import { Files, readText } from './files.ts';
import type { RecipeFile } from './files.ts';
import { parseRecipe } from './format.ts';
import type { Parameter, Recipe, SubRecipe } from './format.ts';
import { render } from './templates/render.ts';
import { invalidRecipe, standIns, validateRecipe } from './validate.ts';

export interface Place {
  cwd: string;
  home: string;
}

export interface PreparedSub {
  entry: SubRecipe;
  /** With its fixed values, and `{{ key }}` for those that the model gives. */
  recipe: Recipe;
  /** Why it cannot run. */
  problem?: string;
}

export interface Prepared {
  file: RecipeFile;
  files: Files;
  parameters: Parameter[];
  /** A file parameter has its path here. */
  values: RecipeValues;
  /** The recipe has `{{ key }}` for each of these. */
  missing: string[];
  recipe: Recipe;
  /** Its own sub-recipes. Those of a sub-recipe are not used, since a subagent cannot delegate. */
  subs: PreparedSub[];
}

export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

export function pathOf(value: string, { cwd, home }: Place): string {
  return resolve(cwd, expandHome(value, home));
}

function renderWith(file: RecipeFile, files: Files, values: RecipeValues): Recipe {
  try {
    return parseRecipe(render(files.templateOf(file), { ...values, recipe_dir: file.folder }));
  } catch (error) {
    throw invalidRecipe(file, error);
  }
}

/** As far as it can be rendered while some values are still to come. */
function sketch(file: RecipeFile, files: Files, outline: Recipe, values: RecipeValues): Recipe {
  const keys = outline.parameters?.map(({ key }) => key) ?? [];
  try {
    return renderWith(file, files, { ...standIns(keys), ...values });
  } catch {
    return outline;
  }
}

export async function prepareSub(entry: SubRecipe, files: Files): Promise<PreparedSub> {
  if (!files.texts.has(entry.path) && !existsSync(entry.path)) {
    throw new AppError('NOT_FOUND', `The sub-recipe file ${entry.path} does not exist.`);
  }
  const file = files.recipeAt(entry.path);
  try {
    const outline = await validateRecipe(file, files);
    return { entry, recipe: sketch(file, files, outline, entry.values ?? {}) };
  } catch (error) {
    // As in Goose, it fails only when it is used.
    const problem = messageOf(error);
    return { entry, problem, recipe: { version: '', title: entry.name, description: problem } };
  }
}

export async function prepareRecipe(
  file: RecipeFile,
  given: RecipeValues,
  place: Place,
  files = new Files(),
): Promise<Prepared> {
  const outline = await validateRecipe(file, files);
  const { parameters = [] } = outline;
  const values = new Map<string, string>();
  const contents = new Map<string, string>();
  for (const { key, input_type: type, default: fallback } of parameters) {
    const value = Object.hasOwn(given, key) ? given[key] : fallback;
    if (value === undefined) continue;
    if (type === 'file' && isConfined(place.cwd)) throw needsShell(`The file parameter ${key}`);
    values.set(key, value);
    contents.set(key, type === 'file' ? readText(pathOf(value, place)) : value.toWellFormed());
  }
  const missing = parameters.map(({ key }) => key).filter((key) => !values.has(key));
  const known = Object.fromEntries(contents);
  const recipe =
    missing.length > 0 ? sketch(file, files, outline, known) : renderWith(file, files, known);

  if (isConfined(place.cwd) && (recipe.retry || recipe.accept))
    throw needsShell('A recipe that checks its work with commands');

  const subs: PreparedSub[] = [];
  for (const entry of recipe.sub_recipes ?? []) {
    if (missing.length > 0 && entry.path.includes('{{')) continue;
    entry.path = pathOf(entry.path, { ...place, cwd: file.folder });
    const isBeside = !file.isFromLink && isWithin(file.folder, entry.path);
    if (isConfined(place.cwd) && !isBeside) throw needsShell(`The sub-recipe ${entry.name}`);
    subs.push(await prepareSub(entry, files));
  }
  return { file, files, parameters, values: Object.fromEntries(values), missing, recipe, subs };
}

export function requireComplete({ missing }: Prepared): void {
  if (missing.length === 0) return;
  throw invalid('params', `The recipe needs a value for: ${missing.join(', ')}.`);
}

/** What runs with no word from the model, and so with no approval. */
export function commandsOf({ extensions, retry, accept }: Recipe): unknown {
  return [extensions, retry, accept];
}

/** It changes with any of the recipe's files, and with any value that changes a command. */
export function fingerprintOf({ file, files, recipe, subs }: Prepared): string {
  const texts = [...files.texts].sort(([first], [second]) => (first < second ? -1 : 1));
  const commands = [recipe, ...subs.map((sub) => sub.recipe)].map(commandsOf);
  return hashOf([file.text, texts, commands]);
}
