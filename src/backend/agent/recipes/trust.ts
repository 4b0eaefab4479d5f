// A person sees what a recipe will run before it first runs, and again whenever that changes.
import type { RecipeRequest, RecipeStart } from '../../../contracts/recipe.ts';
import { AppError } from '../../base/errors.ts';
import { checkForMalware } from '../../extensions/installs/malware.ts';
import type { Provenance } from '../../extensions/links/launchers/provenance.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import type { RecipeFile } from './files.ts';
import { findRecipe, isReady } from './finding.ts';
import { checkLinkedRecipe, readLink } from './links.ts';
import { fingerprintOf, hashOf, prepareRecipe, requireComplete } from './prepare.ts';
import type { Prepared } from './prepare.ts';

export type Shelf = Pick<Agent, 'store' | 'config'>;

export async function markAsLinked(tx: Transaction, { text }: RecipeFile): Promise<void> {
  await tx.db
    .insertInto('linkedRecipes')
    .values({ hash: hashOf(text) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

async function cameByLink(db: Db, text: string): Promise<boolean> {
  const query = db.selectFrom('linkedRecipes').select('hash').where('hash', '=', hashOf(text));
  return (await query.executeTakeFirst()) !== undefined;
}

/** The file that a request names, with the values that its link brings beneath the request's own. */
export async function resolveRequest(
  { store, config }: Shelf,
  { recipe, params }: RecipeRequest,
  cwd: string,
): Promise<ReturnType<typeof readLink>> {
  if ('link' in recipe) {
    const linked = readLink(config, recipe.link);
    return { file: linked.file, params: { ...linked.params, ...params } };
  }
  const file = await findRecipe(config, recipe.name, cwd);
  return {
    file: { ...file, isFromLink: await cameByLink(store.db, file.text) },
    params: params ?? {},
  };
}

export async function prepareRequest(
  shelf: Shelf,
  request: RecipeRequest,
  cwd: string,
): Promise<Prepared> {
  const { file, params } = await resolveRequest(shelf, request, cwd);
  return prepareRecipe(file, params, { cwd, home: shelf.config.paths.home });
}

/** Throws if the recipe, or one of its sub-recipes, came by link and does what no link may. */
export async function checkLinkLimits(
  { store, config }: Shelf,
  { file, files, recipe, subs }: Prepared,
): Promise<Provenance[]> {
  const sources = file.isFromLink ? await checkLinkedRecipe(config, recipe) : [];
  for (const sub of subs) {
    if (!(await cameByLink(store.db, files.recipeAt(sub.entry.path).text))) continue;
    sources.push(...(await checkLinkedRecipe(config, sub.recipe)));
  }
  return sources;
}

export async function requireAllowed(shelf: Shelf, prepared: Prepared): Promise<void> {
  requireComplete(prepared);
  const sources = await checkLinkLimits(shelf, prepared);
  await checkForMalware(
    shelf.config,
    sources.flatMap(({ packages }) => packages),
  );
}

export async function isKnown(db: Db, userId: string, prepared: Prepared): Promise<boolean> {
  if (isReady(prepared.file)) return true;
  const row = await db
    .selectFrom('seenRecipes')
    .select('userId')
    .where('userId', '=', userId)
    .where('fingerprint', '=', fingerprintOf(prepared))
    .executeTakeFirst();
  return row !== undefined;
}

export async function remember(tx: Transaction, userId: string, prepared: Prepared): Promise<void> {
  await tx.db
    .insertInto('seenRecipes')
    .values({ userId, fingerprint: fingerprintOf(prepared) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function requireSeen(
  db: Db,
  userId: string,
  prepared: Prepared,
  { fingerprint }: Pick<RecipeStart, 'fingerprint'>,
): Promise<void> {
  if (fingerprint === fingerprintOf(prepared) || (await isKnown(db, userId, prepared))) return;
  const message = fingerprint
    ? 'The recipe has changed since its preview. Look at what it will run now.'
    : 'This recipe is new or changed. Preview it, and send the fingerprint of the preview.';
  throw new AppError('CONFLICT', message, { field: 'fingerprint' });
}
