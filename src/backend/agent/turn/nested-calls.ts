// A call that a built-in makes for the model, as code execution does. It is judged like any other.
import type { JsonObject } from '../../../contracts/common.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { newId } from '../../store/ids.ts';
import { errorResult, findCall, toCall } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import { changeChat } from '../chats/chat-records.ts';
import { checkArguments } from '../tools/arguments.ts';
import { judgeCall, recordCall } from './planning.ts';
import type { settleCalls } from './calls.ts';
import type { Turn } from './turn.ts';

export async function callNested(
  turn: Turn,
  outer: CallRow,
  wanted: { toolId: string; input: JsonObject },
  settle: typeof settleCalls,
): Promise<ToolResult> {
  const chat = await turn.readChat();
  const { tools } = await turn.inventory(chat);
  const tool = tools.find(
    ({ id, extension }) => id === wanted.toolId && extension !== outer.extension,
  );
  if (!tool) return errorResult(`There is no tool ${wanted.toolId}.`);
  const { input, problem } = checkArguments(tool.inputSchema, wanted.input);
  if (problem) return errorResult(`The arguments of ${tool.id} are invalid.\n${problem}`);

  const judged = await judgeCall(turn, chat, tool, input);
  const part = { type: 'tool_call', callId: newId() } as const;
  const call = await turn.write(async (tx) => {
    if (judged.verdict.action === 'ask') await changeChat(tx, chat.id);
    return recordCall(tx, chat, outer.messageId, { part, tool, input, ...judged }, outer.id);
  });
  await settle(turn, [call], new Map(judged.verdict.action === 'run' ? [[call.id, tool]] : []));
  const settled = await findCall(turn.agent.store.db, call.id);
  return (settled && toCall(settled).result) ?? errorResult('The call was withdrawn.');
}
