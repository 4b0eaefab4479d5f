// A recipe that the model starts. It chooses the values, so it gets no more trust than a tool call.
import { existsSync, realpathSync } from 'node:fs';
import type { JsonObject } from '../../../contracts/common.ts';
import type { RecipeValues } from '../../../contracts/recipe.ts';
import { AppError } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { oneLine } from '../../base/text.ts';
import type { Paths } from '../../config/paths.ts';
import type { Run } from '../../extensions/builtins/built-in.ts';
import { SYSTEM } from '../../identity/access.ts';
import { setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { Files } from './files.ts';
import { findAllRecipes } from './finding.ts';
import { launchOf } from './launch.ts';
import type { RecipeLaunch } from './launch.ts';
import { outlineText } from './outline.ts';
import { commandsOf, hashOf, pathOf, prepareRecipe, prepareSub } from './prepare.ts';
import type { Prepared } from './prepare.ts';
import { isKnown, prepareRequest, remember, requireAllowed } from './trust.ts';
import type { Shelf } from './trust.ts';

type Parent = Pick<ChatRow, 'cwd' | 'mode' | 'ownerId' | 'setup'>;

export function valuesOf(parameters: JsonObject = {}): RecipeValues {
  const given = Object.entries(parameters).filter(([, value]) => value !== null);
  return Object.fromEntries(
    given.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

/** The files that the model named as values. Our own folders are refused, as they are to its tools. */
export function filesNamed(
  prepared: Prepared,
  given: RecipeValues,
  cwd: string,
  paths: Paths,
): string[] {
  const named = prepared.parameters
    .filter(({ key, input_type: type }) => type === 'file' && Object.hasOwn(given, key))
    .map(({ key }) => realpathSync(pathOf(given[key] ?? '', { cwd, home: paths.home })));
  const ours = [paths.data, paths.config].filter(existsSync).map((folder) => realpathSync(folder));
  const barred = named.find((path) => ours.some((folder) => isWithin(folder, path)));
  if (barred) throw new AppError('FORBIDDEN', `${barred} is GooseFactory's own, and is not read.`);
  return named;
}

export async function recipeForSubagent(
  shelf: Shelf,
  parent: Parent,
  source: string,
  parameters: JsonObject | undefined,
  confirm: Run['confirm'],
): Promise<RecipeLaunch> {
  const { store, config } = shelf;
  const { cwd, ownerId, mode } = parent;
  const { subRecipes = [], files: seen = {} } = setupOf(parent).recipe ?? {};
  const sub = subRecipes.find(({ name }) => name === source);
  const given = valuesOf(parameters);
  let prepared: Prepared;
  let wasShown = false;
  if (sub) {
    for (const key of Object.keys(sub.values)) delete given[key];
    const files = new Files(seen);
    const place = { cwd, home: config.paths.home };
    prepared = await prepareRecipe(
      files.recipeAt(sub.path),
      { ...given, ...sub.values },
      place,
      files,
    );
    const shown = await prepareSub({ ...sub, sequential_when_repeated: false }, files);
    const hasSameCommands =
      hashOf(commandsOf(shown.recipe)) === hashOf(commandsOf(prepared.recipe));
    const hasSameFiles = files.included.values().every((path) => Object.hasOwn(seen, path));
    wasShown = hasSameFiles && (hasSameCommands || mode === 'auto');
  } else {
    prepared = await prepareRequest(shelf, { recipe: { name: source }, params: given }, cwd);
  }
  await requireAllowed(shelf, prepared);
  const readsFiles = filesNamed(prepared, given, cwd, config.paths).length > 0 && mode !== 'auto';
  if (readsFiles || !(wasShown || (await isKnown(store.db, ownerId, prepared)))) {
    const question = `Run the recipe "${oneLine(prepared.recipe.title)}"?\n\n${outlineText(prepared)}`;
    if ((await confirm(question)) !== 'yes') {
      throw new AppError('FORBIDDEN', `The person did not agree to run the recipe ${source}.`);
    }
    await store.write(SYSTEM, (tx) => remember(tx, ownerId, prepared));
  }
  return launchOf(config, { ...prepared, subs: [] });
}

/** What the model can give as a `source`. */
export async function describeRecipesFor({ config }: Shelf, parent: Parent): Promise<string> {
  const { recipes } = await findAllRecipes(config, parent.cwd);
  const all = [
    ...(setupOf(parent).recipe?.subRecipes ?? []),
    ...recipes.filter((each) => !each.problem),
  ];
  return all.map(({ name, description = '' }) => `- ${name}: ${oneLine(description)}`).join('\n');
}
