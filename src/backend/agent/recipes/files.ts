// The files that a recipe is made of.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { MAX_RECIPE_LENGTH } from '../../../contracts/recipe.ts';
import { AppError, hasCode, messageOf } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { decodeText } from '../../base/text.ts';
import { withoutPadding } from '../../config/yaml-file.ts';
import type { Template } from './templates/render.ts';

export const ENDINGS = ['.yaml', '.json', '.yml'];
const MAX_FILES = 100;
const MAX_TOTAL_LENGTH = 4 * MAX_RECIPE_LENGTH;

export interface RecipeFile {
  /** Its path, or other words for where it comes from. */
  origin: string;
  text: string;
  /** Where its templates and sub-recipes are. A recipe from a link has none of its own. */
  folder: string;
  isFromLink?: boolean;
}

export function hasRecipeEnding(path: string): boolean {
  return ENDINGS.includes(extname(path).toLowerCase());
}

export function cleanText(text: string): string {
  return withoutPadding(text.replace(/^\uFEFF/, '')).replaceAll('\r\n', '\n');
}

export function readText(path: string): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MAX_RECIPE_LENGTH) throw new Error('it is larger than 1 MB');
    const text = decodeText(readFileSync(path));
    if (text === null) throw new Error('it is neither UTF-8 nor UTF-16; save it as UTF-8');
    return text;
  } catch (cause) {
    if (hasCode(cause, 'ENOENT')) throw new AppError('NOT_FOUND', `There is no file ${path}.`);
    const message = `${path} cannot be read: ${messageOf(cause)}.`;
    throw new AppError('VALIDATION_ERROR', message, { cause });
  }
}

export function readRecipeFile(path: string): RecipeFile {
  return { origin: path, text: cleanText(readText(path)), folder: dirname(path) };
}

/** Reads each file once, so that what runs is what was shown. */
export class Files {
  readonly texts: Map<string, string>;
  /** Those that were used as templates. */
  readonly included = new Set<string>();

  constructor(known: Readonly<Record<string, string>> = {}) {
    this.texts = new Map(Object.entries(known));
  }

  recipeAt(path: string): RecipeFile {
    return { origin: path, text: this.#read(path), folder: dirname(path) };
  }

  templateOf(file: RecipeFile): Template {
    return { text: file.text, include: (name) => this.#include(file, name) };
  }

  #include({ folder, isFromLink }: RecipeFile, name: string): string | undefined {
    if (isFromLink) throw new Error(`a recipe from a link cannot read the template "${name}"`);
    const path = resolve(folder, name);
    const outside = new Error(`the template "${name}" is outside the recipe's folder`);
    if (!isWithin(folder, path)) throw outside;
    if (!this.texts.has(path)) {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
      if (!isWithin(realpathSync(folder), realpathSync(path))) throw outside;
    }
    this.included.add(path);
    return this.#read(path);
  }

  #read(path: string): string {
    const text = this.texts.get(path) ?? cleanText(readText(path));
    this.texts.set(path, text);
    const total = this.texts.values().reduce((sum, each) => sum + each.length, 0);
    if (this.texts.size <= MAX_FILES && total <= MAX_TOTAL_LENGTH) return text;
    throw new AppError('VALIDATION_ERROR', `A recipe may use ${MAX_FILES} files, of 4 MB in all.`);
  }
}
