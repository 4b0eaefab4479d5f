import type { Chat } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Mode } from '../../../contracts/permission.ts';
import type { RecipePreview, RecipeRequest, RecipeStart } from '../../../contracts/recipe.ts';
import { AppError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { requireChatting } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import { readChat } from '../chats/chat-records.ts';
import { insertChat } from '../chats/chats.ts';
import { workFolder } from '../folders.ts';
import { defaultFolder, readDefaults } from '../settings.ts';
import { deliver, openTurn } from '../turn/lifecycle.ts';
import { launchOf } from './launch.ts';
import type { RecipeLaunch } from './launch.ts';
import { sectionsOf, toParameter, warningsOf } from './outline.ts';
import { fingerprintOf, prepareRecipe } from './prepare.ts';
import { checkLinkLimits, isKnown, prepareRequest, remember } from './trust.ts';
import { requireAllowed, requireSeen, resolveRequest } from './trust.ts';
import type { Shelf } from './trust.ts';

export async function folderFor(shelf: Shelf, actor: Actor, cwd?: string): Promise<string> {
  return workFolder(shelf.config, actor, cwd ?? (await defaultFolder(shelf, actor)));
}

/** A fault that other values could mend is the preview's `refusal`, so that its form stays. */
export async function previewRecipe(
  agent: Agent,
  actor: Actor,
  request: RecipeRequest,
): Promise<RecipePreview> {
  requireChatting(actor);
  const place = { cwd: await folderFor(agent, actor, request.cwd), home: agent.config.paths.home };
  const { file, params } = await resolveRequest(agent, request, place.cwd);
  let refusal: string | undefined;
  const noteRefusal = (error: unknown): undefined => {
    if (!(error instanceof AppError)) throw error;
    refusal ??= error.message;
  };
  const prepared =
    (await prepareRecipe(file, params, place).catch(noteRefusal)) ??
    (await prepareRecipe(file, {}, place));
  const isWhole = prepared.missing.length === 0;
  const sources = isWhole ? await checkLinkLimits(agent, prepared).catch(noteRefusal) : [];
  const keys = prepared.parameters.map(({ key }) => key);
  const given = Object.entries(params).filter(([key]) => keys.includes(key));
  return {
    title: prepared.recipe.title,
    description: prepared.recipe.description,
    origin: file.origin,
    parameters: prepared.parameters.map(toParameter),
    values: { ...prepared.values, ...Object.fromEntries(given) },
    missing: prepared.missing.filter((key) => !Object.hasOwn(params, key)),
    sections: sectionsOf(prepared),
    warnings: [...warningsOf(prepared), ...(sources ?? []).flatMap(({ warnings }) => warnings)],
    refusal,
    fingerprint: fingerprintOf(prepared),
    isKnown: await isKnown(agent.store.db, actor.id, prepared),
  };
}

/** The chat and its first message commit together. A worker runs the turn. */
export async function insertRecipeChat(
  tx: Transaction,
  config: Config,
  { title, setup, model, prompt }: RecipeLaunch,
  seed: { cwd: string; origin: Chat['origin']; ownerId: string; mode?: Mode | null },
): Promise<string> {
  const defaults = readDefaults(config);
  const chatId = await insertChat(tx, {
    ...seed,
    title,
    provider: model.provider ?? defaults.provider,
    model: model.model ?? defaults.model,
    mode: seed.mode ?? defaults.mode,
    setup: JSON.stringify(setup),
  });
  if (prompt === undefined) return chatId;
  await deliver(tx, chatId, [{ id: newId(), text: prompt, files: [] }]);
  await openTurn(tx, chatId, 'worker', 'reply');
  return chatId;
}

export async function startRecipe(
  agent: Agent,
  actor: Actor,
  start: RecipeStart & { mode?: Mode },
): Promise<Chat> {
  requireChatting(actor);
  const { store, config } = agent;
  const cwd = await folderFor(agent, actor, start.cwd);
  const prepared = await prepareRequest(agent, start, cwd);
  const launch = launchOf(config, prepared);
  await requireSeen(store.db, actor.id, prepared, start);
  await requireAllowed(agent, prepared);
  return store.write(actor, async (tx) => {
    await remember(tx, actor.id, prepared);
    const seed = { cwd, origin: 'app', ownerId: actor.id, mode: start.mode } as const;
    const chatId = await insertRecipeChat(tx, config, launch, seed);
    const data = { chatId, origin: prepared.file.origin, fingerprint: fingerprintOf(prepared) };
    await tx.emit({
      type: 'recipe.started',
      entityType: 'recipe',
      entityId: chatId,
      privateTo: actor.id,
      data,
    });
    return readChat(tx.db, chatId);
  });
}
