// The person's own recipes: the files in the config folder's `recipes`.
import { existsSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Actor } from '../../../contracts/identity.ts';
import type { SharedLink } from '../../../contracts/link.ts';
import type { RecipeCheck, RecipeDraft, RecipeList } from '../../../contracts/recipe.ts';
import type { RecipeSave, RecipeSummary, RecipeText } from '../../../contracts/recipe.ts';
import { AppError, invalid, messageOf } from '../../base/errors.ts';
import { writeFileAtomically } from '../../base/files.ts';
import type { Config } from '../../config/config.ts';
import { requireChatting, requireManaging } from '../../identity/access.ts';
import { fixedFolderOf } from '../../identity/confinement.ts';
import { cleanText, ENDINGS, hasRecipeEnding, readRecipeFile } from './files.ts';
import type { RecipeFile } from './files.ts';
import { findAllRecipes, findRecipe, libraryFolder, nameOf, summarise } from './finding.ts';
import { readLink, writeLink } from './links.ts';
import { toParameter } from './outline.ts';
import { folderFor } from './starting.ts';
import { markAsLinked } from './trust.ts';
import type { Shelf } from './trust.ts';
import { validateRecipe } from './validate.ts';

const MAX_NAME = 60;

export function fileNameFor(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
  return Array.from(words.join('-')).slice(0, MAX_NAME).join('').replace(/-$/, '') || 'recipe';
}

function homeOf({ paths }: Config, actor: Actor): string {
  return fixedFolderOf(paths, actor) ?? paths.home;
}

export async function listRecipes(shelf: Shelf, actor: Actor, cwd?: string): Promise<RecipeList> {
  requireChatting(actor);
  return findAllRecipes(shelf.config, await folderFor(shelf, actor, cwd));
}

export async function getRecipeText(
  config: Config,
  actor: Actor,
  path: string,
): Promise<RecipeText> {
  requireChatting(actor);
  const file = await findRecipe(config, path, homeOf(config, actor));
  // Outside the library only a recipe is given out, or this would read any YAML file.
  if (file.folder !== libraryFolder(config)) await validateRecipe(file);
  return { name: nameOf(path.replace(/^(?:ready|github):/, '')), text: file.text };
}

export async function shareRecipe(config: Config, actor: Actor, path: string): Promise<SharedLink> {
  requireChatting(actor);
  const { link, notes } = await writeLink(
    config,
    await findRecipe(config, path, homeOf(config, actor)),
  );
  return { link, notes };
}

function draftFile(config: Config, { text, replaces }: RecipeDraft): RecipeFile {
  const folder = replaces ? dirname(resolve(replaces)) : libraryFolder(config);
  return { origin: 'This', text: cleanText(text), folder };
}

export async function checkRecipe(
  config: Config,
  actor: Actor,
  draft: RecipeDraft,
): Promise<RecipeCheck> {
  requireManaging(actor);
  try {
    const { parameters = [] } = await validateRecipe(draftFile(config, draft));
    return { problem: null, parameters: parameters.map(toParameter) };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    return { problem: messageOf(error), parameters: [] };
  }
}

function inLibrary(config: Config, path: string): string {
  const full = resolve(path);
  if (dirname(full) === libraryFolder(config) && hasRecipeEnding(full)) return full;
  throw invalid('path', `${path} is not in the library, ${libraryFolder(config)}.`);
}

function freePath(config: Config, name: string): string {
  for (let count = 1; ; count++) {
    const base = join(libraryFolder(config), count === 1 ? name : `${name}-${count}`);
    if (!ENDINGS.some((ending) => existsSync(base + ending))) return `${base}.yaml`;
  }
}

/** A new recipe never takes the place of another. */
export async function saveRecipe(
  { config, store }: Shelf,
  actor: Actor,
  save: RecipeSave,
): Promise<RecipeSummary> {
  requireManaging(actor);
  const { replaces, name, previousText } =
    'link' in save ? ({} as Record<string, undefined>) : save;
  const edited = replaces && inLibrary(config, replaces);
  const file = 'link' in save ? readLink(config, save.link).file : draftFile(config, save);
  const { title } = await validateRecipe(file);
  if (edited && previousText !== undefined && readRecipeFile(edited).text !== previousText) {
    const message = `${edited} was changed by another program. Copy your text, and open it again.`;
    throw new AppError('CONFLICT', message);
  }
  const path = edited || freePath(config, fileNameFor(name?.trim() || title));
  await store.write(actor, async (tx) => {
    if (file.isFromLink) await markAsLinked(tx, file);
    await tx.emit({ type: 'recipe.saved', entityType: 'recipe', entityId: path });
    writeFileAtomically(path, file.text);
  });
  return summarise({ name: nameOf(path), place: 'library', path }, () => readRecipeFile(path));
}

export async function deleteRecipe(
  { config, store }: Shelf,
  actor: Actor,
  path: string,
): Promise<void> {
  requireManaging(actor);
  const full = inLibrary(config, path);
  if (!existsSync(full)) throw new AppError('NOT_FOUND', `There is no file ${full}.`);
  await store.write(actor, async (tx) => {
    await tx.emit({ type: 'recipe.deleted', entityType: 'recipe', entityId: full });
    rmSync(full);
  });
}
