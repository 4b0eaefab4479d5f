import { findAllRecipes, findRecipe } from '../../backend/agent/recipes/finding.ts';
import { writeLink } from '../../backend/agent/recipes/links.ts';
import { validateRecipe } from '../../backend/agent/recipes/validate.ts';
import { AppError } from '../../backend/base/errors.ts';
import { oneLine } from '../../backend/base/text.ts';
import { Config } from '../../backend/config/config.ts';
import type { RecipeSummary, RecipeValues } from '../../contracts/recipe.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { openDesktop } from '../desktop.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

interface LinkOptions extends OutputOptions {
  param?: RecipeValues;
}

export async function validate(name: string, options: OutputOptions): Promise<void> {
  const file = await findRecipe(new Config(process.env), name, process.cwd());
  const { title } = await validateRecipe(file);
  printResult(options, { valid: true, path: file.origin, title }, '✓ recipe file is valid');
}

async function linkTo(name: string, { param }: LinkOptions): ReturnType<typeof writeLink> {
  const config = new Config(process.env);
  const shared = await writeLink(config, await findRecipe(config, name, process.cwd()), param);
  shared.notes.forEach(printNote);
  return shared;
}

export async function deeplink(name: string, options: LinkOptions): Promise<void> {
  const shared = await linkTo(name, options);
  printResult(options, shared, `✓ Generated deeplink for: ${shared.title}\n${shared.link}`);
}

export async function open(name: string, options: LinkOptions): Promise<void> {
  refuseUnderAgent('recipe open');
  const { link } = await linkTo(name, options);
  if (await openDesktop([link])) return;
  const message = `The desktop app cannot start here. Paste this link into the window:\n${link}`;
  throw new AppError('SERVICE_UNAVAILABLE', message);
}

function describe(
  { name, place, path, title, description }: RecipeSummary,
  verbose = false,
): string {
  const where =
    place === 'github' || place === 'ready' ? path.replace(':', ': ') : `local: ${path}`;
  const line = `${name} - ${oneLine(description) || '(none)'} - ${where}`;
  return verbose ? `  ${line}\n    Title: ${title}\n    Path: ${path}` : line;
}

export async function list(
  options: OutputOptions & { format: string; verbose?: boolean },
): Promise<void> {
  const { recipes, problems } = await findAllRecipes(new Config(process.env), process.cwd());
  [...problems, ...recipes.flatMap(({ problem }) => problem ?? [])].forEach(printNote);
  const sound = recipes.filter(({ problem }) => !problem);
  // Scripts written for Goose expect the person's own recipes alone.
  const listed = sound
    .filter(({ place }) => place !== 'ready')
    .map(({ name, place, path, title, description }) => {
      return { name, source: place === 'github' ? 'GitHub' : 'Local', path, title, description };
    });
  const text = ['Available recipes:', ...sound.map((each) => describe(each, options.verbose))];
  printResult({ json: options.json || options.format === 'json' }, listed, text.join('\n'));
}
