import * as z from 'zod';
import { Id, JsonObject, PageQuery, Timestamp } from './common.ts';
import { Mode } from './permission.ts';
import { ToolPreview, ToolResult } from './tool.ts';

export const MAX_FILE_BYTES = 20 * 1024 * 1024;
export const MAX_MESSAGE_CHARS = 1_000_000;

export const FileRef = z
  .object({ id: z.string(), name: z.string(), mediaType: z.string(), size: z.number() })
  .meta({ id: 'FileRef' });
export type FileRef = z.infer<typeof FileRef>;

export const Usage = z
  .object({
    /** All input, cached or not. */
    inputTokens: z.number(),
    outputTokens: z.number(),
    cacheReadTokens: z.number(),
    cacheWriteTokens: z.number(),
    /** Null when the model's price is not known. */
    costUsd: z.number().nullable(),
  })
  .meta({ id: 'Usage' });
export type Usage = z.infer<typeof Usage>;

export const ToolCallStatus = z
  .enum([
    /** Cleared to run, and not started. */
    'ready',
    'awaiting_approval',
    'running',
    /** Cut off by a crash; the person is asked whether to run it again. */
    'interrupted',
    'succeeded',
    'failed',
    'rejected',
    'cancelled',
    /** Cut off, and not run again. */
    'unknown',
  ])
  .meta({ id: 'ToolCallStatus' });
export type ToolCallStatus = z.infer<typeof ToolCallStatus>;

export const ToolCall = z
  .object({
    id: z.string(),
    chatId: z.string(),
    messageId: z.string(),
    origin: z.enum(['model', 'person', 'app', 'code']),
    /** The call whose code made this one. */
    outerCallId: z.string().nullable(),
    toolId: z.string(),
    /** Null for a tool that does not exist, and for the agent's own. */
    extension: z.string().nullable(),
    /** The `ui://` resource that its tool names as its app. */
    appUri: z.string().nullable(),
    arguments: JsonObject,
    /** The person changed the arguments when approving. */
    edited: z.boolean(),
    preview: ToolPreview.nullable(),
    status: ToolCallStatus,
    result: ToolResult.nullable(),
    /** The whole of a result that was too large to keep in `result`. */
    resultFile: FileRef.nullable(),
    /** Why its result may be an attempt to steer the model. */
    concern: z.string().nullable(),
    startedAt: Timestamp.nullable(),
    finishedAt: Timestamp.nullable(),
  })
  .meta({ id: 'ToolCall' });
export type ToolCall = z.infer<typeof ToolCall>;

export const NoticeKind = z.enum([
  'error',
  'no_model',
  'cancelled',
  'turn_limit',
  'output_limit',
  'refusal',
  'empty_reply',
  'extension',
  'note',
  'check_passed',
  'check_pending',
  'check_failed',
]);
export type NoticeKind = z.infer<typeof NoticeKind>;

export const MessagePart = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('text'), text: z.string() }),
    z.object({ type: z.literal('reasoning'), text: z.string() }),
    z.object({ type: z.literal('file'), file: FileRef }),
    z.object({ type: z.literal('tool_call'), callId: z.string() }),
    /** What an app told the model, sent along with the person's message. */
    z.object({ type: z.literal('app_context'), extension: z.string(), text: z.string() }),
    /** A check's reason for sending the model back to work. */
    z.object({ type: z.literal('follow_up'), source: z.string(), text: z.string() }),
    /** For the person only. */
    z.object({ type: z.literal('notice'), kind: NoticeKind, text: z.string() }),
    /** What the model reads in place of earlier messages. */
    z.object({ type: z.literal('summary'), text: z.string() }),
  ])
  .meta({ id: 'MessagePart' });
export type MessagePart = z.infer<typeof MessagePart>;

export const Message = z
  .object({
    id: z.string(),
    chatId: z.string(),
    /** Counts up from 1 within its chat. */
    position: z.number(),
    role: z.enum(['user', 'assistant', 'system']),
    parts: z.array(MessagePart),
    toolCalls: z.array(ToolCall),
    model: z.string().nullable(),
    createdAt: Timestamp,
  })
  .meta({ id: 'Message' });
export type Message = z.infer<typeof Message>;

export const Delivery = z.enum(['queue', 'steer']).meta({
  id: 'Delivery',
  description: 'In mid-turn, `queue` waits for the turn to end and `steer` joins its next step.',
});
export type Delivery = z.infer<typeof Delivery>;

export const QueuedMessage = z
  .object({ id: z.string(), text: z.string(), files: z.array(FileRef), delivery: Delivery })
  .meta({ id: 'QueuedMessage' });
export type QueuedMessage = z.infer<typeof QueuedMessage>;

export const Chat = z
  .object({
    id: z.string(),
    title: z.string(),
    cwd: z.string(),
    /** Null until a model is set up. */
    provider: z.string().nullable(),
    model: z.string().nullable(),
    mode: Mode,
    verify: z.string().nullable().meta({ description: 'The profile that its work must meet.' }),
    origin: z.enum(['app', 'acp', 'factory', 'cli', 'schedule', 'subagent', 'import', 'signal']),
    /** The recipe that it began with. Its activities are messages to suggest. */
    recipe: z
      .object({ title: z.string(), description: z.string(), activities: z.array(z.string()) })
      .optional(),
    /** The chat that a subagent works for. */
    parentId: z.string().nullable(),
    parentCallId: z.string().nullable(),
    /** `waiting` is a turn with a question in the queue. */
    status: z.enum(['idle', 'running', 'waiting']),
    usage: Usage,
    contextTokens: z.number(),
    /** Null before the first reply. */
    contextLimit: z.number().nullable(),
    queued: z.array(QueuedMessage),
    createdAt: Timestamp,
    updatedAt: Timestamp,
  })
  .meta({ id: 'Chat' });
export type Chat = z.infer<typeof Chat>;

export const ChatSettings = z
  .object({
    title: z.string().trim().min(1).max(200),
    cwd: z.string().min(1).max(4096),
    provider: z.string().min(1).max(200),
    model: z.string().min(1).max(500),
    mode: Mode,
    verify: z.string().min(1).max(4096).nullable(),
  })
  .partial()
  .meta({ id: 'ChatSettings' });
export type ChatSettings = z.infer<typeof ChatSettings>;

export const ChatQuery = PageQuery.extend({
  search: z.string().max(200).optional().meta({ description: 'Words in a title or a message.' }),
  cwd: z.string().max(4096).optional().meta({ description: 'Only chats in this folder.' }),
  parentId: Id.optional().meta({ description: "That chat's subagents, which no other list has." }),
});
export type ChatQuery = z.infer<typeof ChatQuery>;

export const MessageQuery = z.object({
  before: z.coerce.number().int().optional().meta({ description: 'Only earlier positions.' }),
  limit: z.coerce.number().int().min(1).max(200).default(50),
});
export type MessageQuery = z.infer<typeof MessageQuery>;

export const NewMessage = z
  .object({
    id: z.uuid().optional().meta({ description: 'Sending the same id again changes nothing.' }),
    text: z.string().max(MAX_MESSAGE_CHARS),
    fileIds: z.array(Id).max(20).optional(),
    delivery: Delivery.optional(),
    replaces: Id.optional().meta({ description: 'Drops that message and all after it first.' }),
  })
  .meta({ id: 'NewMessage' });
export type NewMessage = z.infer<typeof NewMessage>;

export const Draft = z
  .object({ text: z.string().max(MAX_MESSAGE_CHARS), files: z.array(FileRef).max(20) })
  .meta({ id: 'Draft' });
export type Draft = z.infer<typeof Draft>;
