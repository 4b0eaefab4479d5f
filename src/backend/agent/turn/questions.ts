// What is asked of the person about a call that has begun.
import type { Task, UnknownOutcomeContext } from '../../../contracts/task.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { ask, waitForAnswer, withdraw } from '../../decisions/asking.ts';
import type { Question } from '../../decisions/asking.ts';
import { openTasksOfChat } from '../../decisions/task-records.ts';
import type {
  Elicitation,
  ElicitationAnswer,
  SamplingAnswer,
  SamplingRequest,
} from '../../extensions/toolbox.ts';
import type { Transaction } from '../../store/transaction.ts';
import { changeCall, toCall } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import { addUsage, changeChat, readChatRow, titleOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { textOf } from '../chats/journal.ts';
import { callSummary } from '../tools/describe-call.ts';
import type { Turn } from './turn.ts';

type AboutCall = Omit<UnknownOutcomeContext, 'kind' | 'summary' | 'details'>;
type FromCall = Pick<
  AboutCall,
  'chatId' | 'chatTitle' | 'callId' | 'extension' | 'fromApp' | 'within'
>;

function fromCall(chat: ChatRow, call: CallRow): FromCall {
  const extension = call.extension ?? '';
  const fromApp = call.origin === 'app' || undefined;
  const outer = chat.parentCallId ?? call.outerCallId;
  const within = outer ? { chatId: chat.parentId ?? chat.id, callId: outer } : undefined;
  return { chatId: chat.id, chatTitle: titleOf(chat), callId: call.id, extension, fromApp, within };
}

export function aboutCall(chat: ChatRow, row: CallRow): AboutCall {
  const { toolId, arguments: input, preview } = toCall(row);
  const more = { toolId, arguments: input, cwd: chat.cwd, preview: preview ?? undefined };
  return { ...fromCall(chat, row), ...more };
}

export async function withdrawQuestionsOf(
  tx: Transaction,
  call: CallRow,
  reason: string,
): Promise<void> {
  for (const { id, context } of await openTasksOfChat(tx.db, call.chatId)) {
    if (context.callId !== call.id) continue;
    await withdraw(tx, id, reason);
    await changeChat(tx, call.chatId);
  }
}

export async function askAboutInterruption(tx: Transaction, call: CallRow): Promise<void> {
  const chat = await readChatRow(tx.db, call.chatId);
  const about = aboutCall(chat, call);
  await changeCall(tx, call, { status: 'interrupted' });
  await ask(tx, {
    type: 'decision',
    title: `Run ${shorten(call.toolId, 80)} again?`,
    priority: 'high',
    assigneeId: chat.ownerId,
    context: {
      kind: 'unknown_outcome',
      summary: callSummary(about.arguments, about.preview),
      details: 'GooseFactory stopped while this call ran, so it may or may not have taken effect.',
      ...about,
    },
  });
  await changeChat(tx, chat.id);
}

/** It has no time limit. It is withdrawn if the extension gives up, which `signal` tells. */
async function askForExtension(
  turn: Turn,
  question: (chat: ChatRow) => Omit<Question, 'priority' | 'assigneeId'>,
  signal: AbortSignal,
): Promise<Task> {
  const { id } = await turn.write(async (tx) => {
    const chat = await readChatRow(tx.db, turn.chatId);
    await changeChat(tx, chat.id);
    return ask(tx, { ...question(chat), priority: 'high', assigneeId: chat.ownerId });
  });
  try {
    return await waitForAnswer(turn.agent.store, id, AbortSignal.any([signal, turn.signal]));
  } catch (error) {
    await turn.write(async (tx) => {
      await withdraw(tx, id, 'The extension no longer waits for the answer.');
      await changeChat(tx, turn.chatId);
    });
    throw error;
  }
}

export async function elicit(
  turn: Turn,
  call: CallRow,
  { message, ...asked }: Elicitation,
  signal: AbortSignal,
): Promise<ElicitationAnswer> {
  const { decision, decisionData } = await askForExtension(
    turn,
    (chat) => ({
      type: 'decision',
      title: `${call.extension} ${'url' in asked ? 'asks you to open a page' : 'has a question'}`,
      context: { kind: 'elicitation', summary: message, ...fromCall(chat, call), ...asked },
    }),
    signal,
  );
  if (decision !== 'approved') return { action: decision === 'rejected' ? 'decline' : 'cancel' };
  return { action: 'accept', content: 'url' in asked ? undefined : (decisionData.content ?? {}) };
}

function promptText({ systemPrompt, messages }: SamplingRequest): string {
  const lines = messages.map(({ role, content }) => {
    const parts = content.map((part) => (part.type === 'text' ? part.text : '[image]'));
    return `${role}: ${parts.join('\n')}`;
  });
  return [...(systemPrompt ? [`system: ${systemPrompt}`] : []), ...lines].join('\n\n');
}

/** The model sees only what the extension sends, never the chat. */
export async function sample(
  turn: Turn,
  call: CallRow,
  request: SamplingRequest,
  signal: AbortSignal,
): Promise<SamplingAnswer> {
  const model = await turn.openModel(await turn.readChat());
  const { maxTokens } = request;
  const details = promptText(request);
  const summary = shorten(oneLine(details), 300);
  const { decision, decisionNotes } = await askForExtension(
    turn,
    (chat) => ({
      type: 'approval',
      title: `Let ${call.extension} use the model`,
      context: { kind: 'sampling', summary, details, ...fromCall(chat, call), maxTokens },
    }),
    signal,
  );
  if (decision !== 'approved') {
    throw new Error(`The person declined the use of the model. ${decisionNotes ?? ''}`.trim());
  }
  const reply = await model.generate({
    system: request.systemPrompt ?? '',
    messages: request.messages.map(({ role, content }) => ({
      role,
      content: content.map((part) =>
        part.type === 'text'
          ? part
          : { type: 'file', mediaType: part.mimeType, data: { type: 'data', data: part.data } },
      ),
    })),
    tools: [],
    maxOutputTokens: maxTokens,
    temperature: request.temperature,
    signal: AbortSignal.any([signal, turn.signal]),
  });
  await turn.write((tx) => addUsage(tx, turn.chatId, reply.usage));
  return {
    text: textOf(reply.parts.filter((part) => part.type !== 'tool_call')),
    model: model.model,
    stopReason: reply.finish === 'length' ? 'maxTokens' : 'endTurn',
  };
}
