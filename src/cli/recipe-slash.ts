// Recipes in a terminal's session.
import { writeFileSync } from 'node:fs';
import { getChat, updateChat } from '../backend/agent/chats/chats.ts';
import { findAllRecipes } from '../backend/agent/recipes/finding.ts';
import { draftRecipe } from '../backend/agent/recipes/from-chat.ts';
import { launchOf } from '../backend/agent/recipes/launch.ts';
import { outlineText } from '../backend/agent/recipes/outline.ts';
import { fingerprintOf, pathOf } from '../backend/agent/recipes/prepare.ts';
import {
  isKnown,
  prepareRequest,
  remember,
  requireAllowed,
} from '../backend/agent/recipes/trust.ts';
import { hasCode, invalid, messageOf } from '../backend/base/errors.ts';
import { changeSetup } from './chat/opening.ts';
import type { Sequel, Sitting } from './chat/slash-commands.ts';
import { printNote } from './output.ts';

/** The fingerprint of the preview that was printed last. */
let shown: string | undefined;

/** The recipe takes over this chat. `words` are the value of its first parameter that needs one. */
export async function runRecipeCommand(
  sitting: Sitting,
  command: string,
  words: string,
): Promise<Sequel | void> {
  const { backend, owner, driver } = sitting;
  const { cwd } = await getChat(backend, owner, driver.chatId);
  const { recipes } = await findAllRecipes(backend.config, cwd);
  const name = recipes.find(({ commands }) => commands.includes(command.toLowerCase()))?.path;
  if (!name)
    throw invalid(
      'command',
      `There is no command or recipe /${command}. /help lists the commands.`,
    );
  let prepared = await prepareRequest(backend, { recipe: { name } }, cwd);
  const key = prepared.missing[0] ?? prepared.parameters[0]?.key;
  if (words) {
    if (key === undefined) throw invalid('command', `/${command} has no parameter.`);
    prepared = await prepareRequest(backend, { recipe: { name }, params: { [key]: words } }, cwd);
  }
  await requireAllowed(backend, prepared);
  if (shown !== fingerprintOf(prepared) && !(await isKnown(backend.store.db, owner.id, prepared))) {
    shown = fingerprintOf(prepared);
    return printNote(
      `${outlineText(prepared)}\n\nIt is new or changed. Give the command again to run it.`,
    );
  }
  await backend.store.write(owner, (tx) => remember(tx, owner.id, prepared));
  const { setup, model, prompt } = launchOf(backend.config, prepared);
  await updateChat(backend, owner, driver.chatId, model);
  await changeSetup(sitting, driver.chatId, (earlier) => ({ ...earlier, ...setup }));
  return prompt ? { say: prompt } : printNote(`This chat now follows ${prepared.recipe.title}.`);
}

export async function saveChatAsRecipe(
  { backend, owner, driver }: Sitting,
  wanted: string,
): Promise<void> {
  const { cwd } = await getChat(backend, owner, driver.chatId);
  const path = pathOf(wanted || 'recipe.yaml', { cwd, home: backend.config.paths.home });
  const { signal } = new AbortController();
  const { text } = await draftRecipe(backend, owner, driver.chatId, { signal });
  try {
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    const cause = hasCode(error, 'EEXIST') ? 'it exists already' : messageOf(error);
    throw invalid('path', `${path} was not written: ${cause}.`);
  }
  printNote(`Saved ${path}`);
}
