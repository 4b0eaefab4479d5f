// What the person's answer does to a chat. These run in the answer's transaction, in any process.
import { isDeepStrictEqual } from 'node:util';
import type { JsonObject } from '../../../contracts/common.ts';
import { defaultsOf } from '../../../contracts/schema-defaults.ts';
import type { ToolCallContext } from '../../../contracts/task.ts';
import type { ToolPreview } from '../../../contracts/tool.ts';
import { invalid } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import type { AnswerHandlers, DecidedTask } from '../../decisions/answering.ts';
import { scopeCovers } from '../../decisions/rule-patterns.ts';
import { addRule } from '../../decisions/rules.ts';
import type { Transaction } from '../../store/transaction.ts';
import { changeCall, errorResult, finishCall } from '../chats/call-records.ts';
import type { CallKey } from '../chats/call-records.ts';
import { changeChat } from '../chats/chat-records.ts';
import { absolutePath } from '../folders.ts';
import { checkArguments } from '../tools/arguments.ts';

function callOf({ callId, chatId }: { callId: string; chatId: string }): CallKey {
  return { id: callId, chatId };
}

function withReason(text: string, notes: string | null): string {
  return notes ? `${text} Their reason: ${notes}` : text;
}

function valid(field: string, schema: JsonObject, given: JsonObject): JsonObject {
  const { input, problem } = checkArguments(schema, given);
  if (problem) throw invalid(`decisionData.${field}`, problem);
  return input;
}

/** A diff of the old arguments would mislead, and making a new one needs the extension. */
function editedPreview({ preview }: ToolCallContext, { command }: JsonObject): string | null {
  if (preview?.type !== 'command' || typeof command !== 'string') return null;
  return JSON.stringify({ type: 'command', command } satisfies ToolPreview);
}

async function answerToolCall(
  config: Config,
  tx: Transaction,
  task: DecidedTask<'tool_call'>,
): Promise<void> {
  const { context, decision, decisionData, decisionNotes } = task;
  const call = callOf(context);
  await changeChat(tx, call.chatId);
  if (decision !== 'approved') {
    const text = withReason('The person rejected this call, so it was not run.', decisionNotes);
    return finishCall(tx, call, 'rejected', errorResult(text));
  }

  const given = decisionData.arguments ?? context.arguments;
  const input = valid('arguments', context.inputSchema, given);
  if (decisionData.rule) {
    const { patterns, folder } = decisionData.rule;
    const field = 'decisionData.rule';
    const scope = { patterns, folder: folder && absolutePath(config, field, folder) };
    if (!scopeCovers(scope, context.cwd, input)) {
      throw invalid(field, 'This rule does not cover the call that it is given for.');
    }
    await addRule(tx, task, context.toolId, scope);
  }
  if (isDeepStrictEqual(input, context.arguments)) return changeCall(tx, call, { status: 'ready' });
  const edit = { arguments: JSON.stringify(input), preview: editedPreview(context, input) };
  return changeCall(tx, call, { status: 'ready', edited: 1, ...edit });
}

async function answerUnknownOutcome(
  tx: Transaction,
  { context, decision, decisionNotes }: DecidedTask<'unknown_outcome'>,
): Promise<void> {
  const call = callOf(context);
  await changeChat(tx, call.chatId);
  if (decision === 'approved') return changeCall(tx, call, { status: 'ready', repeated: 1 });
  const text =
    'A crash interrupted this call, and its outcome is unknown: it may or may not have taken effect. Check before you repeat it. The person chose not to run it again.';
  return finishCall(tx, call, 'unknown', errorResult(withReason(text, decisionNotes)));
}

/** The waiting call reads the answer from the task, so this only checks and completes it. */
async function answerElicitation(
  tx: Transaction,
  { id, context, decision, decisionData }: DecidedTask<'elicitation'>,
): Promise<void> {
  await changeChat(tx, context.chatId);
  if (decision !== 'approved' || !context.requestedSchema) return;
  const given = { ...defaultsOf(context.requestedSchema), ...decisionData.content };
  const content = valid('content', context.requestedSchema, given);
  await tx.db
    .updateTable('tasks')
    .set({ decisionData: JSON.stringify({ ...decisionData, content }) })
    .where('id', '=', id)
    .execute();
}

export function chatAnswerHandlers(
  config: Config,
): Pick<AnswerHandlers, 'tool_call' | 'unknown_outcome' | 'elicitation' | 'sampling'> {
  return {
    tool_call: (tx, task) => answerToolCall(config, tx, task),
    unknown_outcome: answerUnknownOutcome,
    elicitation: answerElicitation,
    sampling: (tx, { context }) => changeChat(tx, context.chatId),
  };
}
