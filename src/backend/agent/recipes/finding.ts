// Where recipes are, by Goose's order of search.
import { readdirSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, extname, join, resolve } from 'node:path';
import * as z from 'zod';
import type { RecipeList, RecipeSummary } from '../../../contracts/recipe.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import type { Config } from '../../config/config.ts';
import { expandHome } from '../../config/paths.ts';
import { isConfined, needsShell } from '../../identity/confinement.ts';
import { isFolder } from '../folders.ts';
import { cleanText, ENDINGS, hasRecipeEnding, readRecipeFile } from './files.ts';
import type { RecipeFile } from './files.ts';
import type { RecipeRepository } from './github.ts';
import { READY_NAMES, readyText } from './ready.ts';
import { readOutline, usesOtherTemplates } from './validate.ts';

const READY = 'ready:';
const GITHUB = 'github:';

const SlashCommands = z
  .array(z.object({ command: z.coerce.string(), recipe_path: z.string() }).nullable().catch(null))
  .catch([]);

export function libraryFolder({ paths }: Config): string {
  return join(paths.config, 'recipes');
}

export function nameOf(path: string): string {
  return basename(path, extname(path));
}

function searchFolders(config: Config, cwd: string): string[] {
  const { home } = config.paths;
  const listed = config.get('GOOSE_RECIPE_PATH')?.split(delimiter).filter(Boolean) ?? [];
  const folders = ['.', ...listed, '.goose/recipes', '.agents/recipes', '~/.agents/recipes'];
  const paths = folders.map((folder) => resolve(cwd, expandHome(folder, home)));
  return [...new Set([...paths, libraryFolder(config)])];
}

async function repositoryOf(config: Config): Promise<RecipeRepository | undefined> {
  const name = config.get('GOOSE_RECIPE_GITHUB_REPO');
  return name ? new (await import('./github.ts')).RecipeRepository(config, name) : undefined;
}

function readyFile(config: Config, name: string): RecipeFile | undefined {
  const text = readyText(name);
  return text ? { origin: READY + name, text, folder: libraryFolder(config) } : undefined;
}

export function isReady({ origin }: RecipeFile): boolean {
  return origin.startsWith(READY);
}

async function fromGithub(config: Config, name: string): Promise<RecipeFile | undefined> {
  const path = await (await repositoryOf(config))?.fetch(name);
  return path ? { ...readRecipeFile(path), origin: GITHUB + name } : undefined;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function search(config: Config, name: string, cwd: string): Promise<RecipeFile | undefined> {
  if (name.startsWith(READY)) return readyFile(config, name.slice(READY.length));
  if (name.startsWith(GITHUB)) return fromGithub(config, name.slice(GITHUB.length));
  const wanted = expandHome(name, config.paths.home);
  if (isConfined(cwd) && !searchFolders(config, cwd).includes(dirname(resolve(cwd, wanted))))
    throw needsShell(`Reading ${name}`);
  const endings = hasRecipeEnding(name) ? [''] : ENDINGS;
  const folders = searchFolders(config, cwd);
  const path = folders
    .flatMap((folder) => endings.map((ending) => resolve(folder, wanted + ending)))
    .filter((each) => !isConfined(cwd) || folders.includes(dirname(each)))
    .find(isFile);
  if (path || hasRecipeEnding(name)) return readRecipeFile(path ?? resolve(cwd, wanted));
  return readyFile(config, name) ?? fromGithub(config, name);
}

/** `name` is a bare name, a path, or a summary's `path`. */
export async function findRecipe(config: Config, name: string, cwd: string): Promise<RecipeFile> {
  const file = await search(config, name, cwd);
  if (file) return file;
  const places = [...searchFolders(config, cwd), config.get('GOOSE_RECIPE_GITHUB_REPO') ?? []];
  const message = `There is no recipe ${name}, as .yaml or .json, in: ${places.flat().join(', ')}.`;
  throw new AppError('NOT_FOUND', message);
}

export function summarise(
  about: Pick<RecipeSummary, 'name' | 'place' | 'path'>,
  read: () => RecipeFile,
): RecipeSummary {
  try {
    const { title, description } = readOutline(read());
    return { ...about, title, description, commands: [] };
  } catch (error) {
    const problem = messageOf(error);
    return { ...about, title: about.name, description: '', commands: [], problem };
  }
}

function summariseFile(config: Config, path: string): RecipeSummary {
  const place = resolve(path, '..') === libraryFolder(config) ? 'library' : 'folder';
  return summarise({ name: nameOf(path), place, path }, () => readRecipeFile(path));
}

/** A working folder has YAML and JSON of every kind, and a lock file is slow to parse. */
function looksLikeRecipe(path: string): boolean {
  try {
    const { text } = readRecipeFile(path);
    const keys = /^\s*\{\s*"/.test(text)
      ? Object.keys(JSON.parse(text))
      : (text.match(/(?<=^["']?)\w+(?=["']? *:)/gm) ?? []);
    const isOwn = (key: string): boolean => ['recipe', 'prompt', 'instructions'].includes(key);
    return keys.some(isOwn) || /^\{%[-+]?\s*extends/m.test(text);
  } catch {
    return false;
  }
}

async function githubRecipes(config: Config): Promise<RecipeSummary[]> {
  const found = (await (await repositoryOf(config))?.list()) ?? [];
  const summaries = found.map(async ({ name, bytes }) => {
    const [path, text] = [GITHUB + name, cleanText(decodeText(bytes) ?? '')];
    const whole = usesOtherTemplates(text) ? await fromGithub(config, name) : undefined;
    return summarise(
      { name, place: 'github', path },
      () => whole ?? { origin: path, text, folder: '' },
    );
  });
  return Promise.all(summaries);
}

function addCommands(config: Config, cwd: string, recipes: RecipeSummary[]): void {
  const taken = new Set<string>();
  const give = (recipe: RecipeSummary, word: string): void => {
    const command = word.replace(/^\//, '').trim().replaceAll(/\s+/g, '-').toLowerCase();
    if (recipe.problem || taken.has(command)) return;
    taken.add(command);
    recipe.commands.push(command);
  };
  for (const entry of SlashCommands.parse(config.read().slash_commands)) {
    if (!entry) continue;
    const path = resolve(cwd, expandHome(entry.recipe_path, config.paths.home));
    const listed = recipes.find((recipe) => recipe.path === path);
    const recipe = listed ?? summariseFile(config, path);
    if (!listed) recipes.push(recipe);
    give(recipe, entry.command);
  }
  for (const recipe of recipes) give(recipe, recipe.name);
}

export async function findAllRecipes(config: Config, cwd: string): Promise<RecipeList> {
  const recipes: RecipeSummary[] = [];
  const problems: string[] = [];
  for (const folder of searchFolders(config, cwd).filter(isFolder)) {
    try {
      const paths = readdirSync(folder)
        .filter(hasRecipeEnding)
        .sort((first, second) => nameOf(first).localeCompare(nameOf(second)))
        .map((name) => join(folder, name));
      const found = paths.filter(folder === cwd ? looksLikeRecipe : isFile);
      recipes.push(...found.map((path) => summariseFile(config, path)));
    } catch (error) {
      problems.push(`${folder} cannot be read: ${messageOf(error)}.`);
    }
  }
  for (const name of READY_NAMES) {
    const about = { name, place: 'ready', path: READY + name } as const;
    recipes.push(summarise(about, () => readyFile(config, name) as RecipeFile));
  }
  try {
    recipes.push(...(await githubRecipes(config)));
  } catch (error) {
    problems.push(messageOf(error));
  }
  addCommands(config, cwd, recipes);
  return { recipes, problems };
}
