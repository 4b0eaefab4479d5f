// Our chats in Goose's shapes, which its scripts read and it can import.
import type { Chat, Message, MessagePart, ToolCall, Usage } from '../../../../contracts/chat.ts';
import type { Db } from '../../../store/schema.ts';
import { readFile, TEXT } from '../../chats/files.ts';
import { readEntries, toMessage } from '../../chats/journal.ts';

export interface WrittenMessage {
  id: string;
  role: 'user' | 'assistant';
  created: number;
  content: object[];
  metadata: { userVisible: boolean; agentVisible: boolean };
}

export function gooseMessage(
  { id, role, createdAt }: Pick<Message, 'id' | 'createdAt'> & Pick<WrittenMessage, 'role'>,
  content: object[],
  metadata?: Partial<WrittenMessage['metadata']>,
): WrittenMessage {
  return {
    id,
    role,
    created: Math.floor(Date.parse(createdAt) / 1000),
    content,
    metadata: { userVisible: true, agentVisible: true, ...metadata },
  };
}

export function spokenPart({ type, text }: { type: 'text' | 'reasoning'; text: string }): object {
  return type === 'text' ? { type, text } : { type: 'thinking', thinking: text, signature: '' };
}

export function requestOf({ id, toolId: name, arguments: input }: ToolCall): object {
  const toolCall = { status: 'success', value: { name, arguments: input } };
  return { type: 'toolRequest', id, toolCall };
}

async function partOf(db: Db, part: MessagePart, { toolCalls }: Message): Promise<object[]> {
  if (part.type === 'text' || part.type === 'reasoning') return [spokenPart(part)];
  if (part.type === 'tool_call') {
    return toolCalls.filter(({ id }) => id === part.callId).map(requestOf);
  }
  if (part.type !== 'file') return [];
  const { name, mediaType, content } = await readFile(db, part.file.id);
  const bytes = Buffer.from(content);
  if (mediaType.startsWith('image/')) {
    return [{ type: 'image', data: bytes.toString('base64'), mimeType: mediaType }];
  }
  return [
    { type: 'text', text: `Attached: ${name}\n${mediaType === TEXT ? bytes.toString() : ''}` },
  ];
}

function systemMessages(message: Message): WrittenMessage[] {
  const as = (role: WrittenMessage['role']) => ({ ...message, role });
  return message.parts.flatMap((part) => {
    if (part.type === 'follow_up' || part.type === 'summary') {
      return gooseMessage(as('user'), [{ type: 'text', text: part.text }], { userVisible: false });
    }
    if (part.type !== 'notice' || part.kind !== 'turn_limit') return [];
    return gooseMessage(as('assistant'), [{ type: 'text', text: part.text }]);
  });
}

/** What was said, without the results of its calls. */
export async function saidIn(db: Db, message: Message): Promise<WrittenMessage[]> {
  if (message.role === 'system') return systemMessages(message);
  const parts = await Promise.all(message.parts.map((part) => partOf(db, part, message)));
  // Goose knows no call but the model's.
  const role = message.toolCalls.length > 0 ? 'assistant' : message.role;
  return parts.flat().length > 0 ? [gooseMessage({ ...message, role }, parts.flat())] : [];
}

export function resultOf({ id, result, finishedAt }: ToolCall): WrittenMessage[] {
  if (!result || !finishedAt) return [];
  const { content, structuredContent, isError = false } = result;
  const toolResult = { status: 'success', value: { content, structuredContent, isError } };
  const about = { id: `${id}-result`, role: 'user', createdAt: finishedAt } as const;
  return [gooseMessage(about, [{ type: 'toolResponse', id, toolResult }])];
}

export async function conversationOf(db: Db, chatId: string): Promise<WrittenMessage[]> {
  const entries = await readEntries(db, chatId, {});
  const through = entries.findLast((it) => it.summarizesThrough)?.summarizesThrough ?? 0;
  const written: WrittenMessage[] = [];
  for (const message of entries.map(toMessage)) {
    const own = [...(await saidIn(db, message)), ...message.toolCalls.flatMap(resultOf)];
    for (const { metadata } of own) metadata.agentVisible = message.position > through;
    written.push(...own);
  }
  return written;
}

export function tokensOf(usage: Usage): Record<string, number> {
  return {
    total_tokens: usage.inputTokens + usage.outputTokens,
    input_tokens: usage.inputTokens,
    output_tokens: usage.outputTokens,
    cache_read_input_tokens: usage.cacheReadTokens,
    cache_write_input_tokens: usage.cacheWriteTokens,
  };
}

async function countMessages(db: Db, chatId: string): Promise<number> {
  const { count } = await db
    .selectFrom('messages')
    .leftJoin('toolCalls', 'toolCalls.messageId', 'messages.id')
    .select(({ fn, eb }) =>
      eb(fn.count<number>('messages.id').distinct(), '+', fn.count<number>('toolCalls.result')).as(
        'count',
      ),
    )
    .where('messages.chatId', '=', chatId)
    .where('role', '!=', 'system')
    .executeTakeFirstOrThrow();
  return Number(count);
}

/** A list leaves the conversation out. */
export async function sessionOf(
  db: Db,
  chat: Chat,
  conversation: WrittenMessage[] | null,
): Promise<object> {
  return {
    id: chat.id,
    working_dir: chat.cwd,
    name: chat.title,
    user_set_name: true,
    session_type: chat.origin === 'schedule' ? 'scheduled' : 'user',
    created_at: chat.createdAt,
    updated_at: chat.updatedAt,
    extension_data: {},
    usage: { total_tokens: chat.contextTokens },
    accumulated_usage: tokensOf(chat.usage),
    accumulated_cost: chat.usage.costUsd,
    schedule_id: null,
    recipe: null,
    user_recipe_values: null,
    conversation,
    message_count: await countMessages(db, chat.id),
    provider_name: chat.provider,
    model_config: chat.model && { model_name: chat.model, toolshim: false },
    goose_mode: chat.mode,
    archived_at: null,
    parent_session_id: chat.parentId,
  };
}
