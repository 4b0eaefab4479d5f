import type { Chat } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { AppError, invalid, notFound } from '../../base/errors.ts';
import { newId } from '../../store/ids.ts';
import type { Agent } from '../agent.ts';
import { checkArguments } from '../tools/arguments.ts';
import { openTurn } from '../turn/lifecycle.ts';
import { newCallRow } from '../turn/planning.ts';
import { changeChat, chatFor, setupOf } from './chat-records.ts';
import { appendEntry } from './journal.ts';
import { actOnChat, requireIdle } from './sending.ts';

/** The person is the caller, so nothing is asked. A deny still holds. */
export async function callToolDirectly(
  agent: Agent,
  actor: Actor,
  chatId: string,
  wanted: { toolId: string; arguments: JsonObject },
  signal: AbortSignal,
): Promise<Chat> {
  const row = await chatFor(agent.store.db, actor, chatId);
  using toolbox = agent.extensions.openToolbox({ cwd: row.cwd, own: setupOf(row) });
  const tool = (await toolbox.inventory(signal)).tools.find(({ id }) => id === wanted.toolId);
  if (!tool) throw notFound('tool', wanted.toolId);
  if (agent.permissions.denial(tool.id)) {
    throw new AppError('FORBIDDEN', `${tool.id} is denied. Change its permission in Settings.`);
  }
  const { input, problem } = checkArguments(tool.inputSchema, wanted.arguments);
  if (problem) throw invalid('arguments', problem);
  const preview = await toolbox.preview(tool, input);

  return await actOnChat(agent, actor, chatId, async (tx, chat) => {
    requireIdle(chat);
    const id = newId();
    const parts = [{ type: 'tool_call', callId: id } as const];
    const messageId = await appendEntry(tx, chatId, { role: 'user', parts });
    const call = newCallRow({ id, chatId, messageId, origin: 'person' }, tool, input, preview);
    await tx.db.insertInto('toolCalls').values(call).execute();
    if (chat.title === null) await changeChat(tx, chatId, { title: tool.title ?? tool.name });
    await openTurn(tx, chatId, 'worker', null);
  });
}
