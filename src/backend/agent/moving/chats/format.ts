// Goose's sessions as its exports, its database and its older JSONL files hold them.
import * as z from 'zod';
import { JsonObject } from '../../../../contracts/common.ts';
import { invalid, messageOf, parseInput } from '../../../base/errors.ts';
import { parseJson } from '../../../base/json.ts';
import { unreadable } from '../../../config/documents.ts';
import { fromOwnExport } from './own-export.ts';

export const MAX_FILE_MEGABYTES = 200;
/** Beyond this, a count of seconds is one of milliseconds. */
const MAX_SECONDS = 1e11;

const Text = z.string().nullish().catch(null);
const Count = z.number().nullish().catch(null);

function outcomeOf<Value extends z.ZodType>(value: Value) {
  return z.object({ value: value.nullish(), error: z.unknown().optional() });
}

const Blocks = z.array(JsonObject);
const Call = z.object({ name: z.string(), arguments: JsonObject.nullish().catch(null) });
const Result = z.union([
  Blocks.transform((content) => ({ content, structuredContent: undefined, isError: false })),
  z.object({
    content: Blocks.nullish(),
    structuredContent: z.unknown().optional(),
    isError: z.boolean().nullish(),
  }),
]);

export const GoosePart = z.discriminatedUnion('type', [
  z.object({ type: z.literal('text'), text: z.string() }),
  z.object({ type: z.literal('image'), data: z.string(), mimeType: Text }),
  z.object({ type: z.literal('thinking'), thinking: z.string() }),
  z.object({ type: z.literal('reasoning'), text: z.string() }),
  z.object({ type: z.literal('error'), message: z.string() }),
  z.object({ type: z.literal('toolRequest'), id: z.string(), toolCall: outcomeOf(Call) }),
  z.object({ type: z.literal('toolResponse'), id: z.string(), toolResult: outcomeOf(Result) }),
]);
export type GoosePart = z.infer<typeof GoosePart>;

export const GooseMessage = z.object({
  id: Text,
  role: z.enum(['user', 'assistant']),
  created: Count,
  // Other parts are Goose's own prompts and progress lines.
  content: z
    .array(z.unknown())
    .transform((parts) => parts.flatMap((part) => GoosePart.safeParse(part).data ?? [])),
  metadata: z
    .object({
      userVisible: z.boolean().nullish(),
      agentVisible: z.boolean().nullish(),
      turnContext: z.unknown().optional(),
    })
    .nullish(),
});
export type GooseMessage = z.infer<typeof GooseMessage>;

export const GooseSession = z.object({
  id: Text,
  name: Text,
  description: Text,
  session_type: Text,
  working_dir: Text,
  created_at: Text,
  updated_at: Text,
  provider_name: Text,
  model_config: z.object({ model_name: Text }).nullish().catch(null),
  accumulated_usage: z.object({ input_tokens: Count, output_tokens: Count }).nullish().catch(null),
  accumulated_input_tokens: Count,
  accumulated_output_tokens: Count,
  accumulated_cost: Count,
  recipe: z.object({ instructions: Text }).nullish().catch(null),
});
export type GooseSession = z.infer<typeof GooseSession>;

export interface GooseChat {
  session: GooseSession;
  messages: GooseMessage[];
  /** How many of its messages could not be read. */
  damaged: number;
}

/** SQLite's times have no zone, and are UTC. */
export function timeOf(written: string | number | null | undefined): string | undefined {
  if (!written) return undefined;
  const time =
    typeof written === 'number'
      ? new Date(written > MAX_SECONDS ? written : written * 1000)
      : new Date(written.replace(/^(\S+) ([\d:.]+)$/, '$1T$2Z'));
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}

export function jsonOrNothing(text: unknown): unknown {
  try {
    return parseJson('It', String(text));
  } catch {
    return undefined;
  }
}

export function chatFrom(session: unknown, written: unknown[]): GooseChat {
  const messages = written.flatMap((message) => GooseMessage.safeParse(message).data ?? []);
  const damaged = written.length - messages.length;
  return { session: parseInput(GooseSession, session), messages, damaged };
}

function fromLines(text: string): GooseChat | undefined {
  const [head, ...rest] = text
    .trim()
    .split(/\s*\n\s*/)
    .map(jsonOrNothing);
  const fields = JsonObject.safeParse(head).data;
  if (fields && 'role' in fields) return chatFrom({}, [head, ...rest]);
  const isHead = fields && ('working_dir' in fields || 'description' in fields);
  return isHead ? chatFrom(fields, rest) : undefined;
}

/** An export, or a JSONL file. `what` names it in an error. */
export function parseSessionFile(what: string, text: string): GooseChat {
  const whole = JsonObject.safeParse(jsonOrNothing(text)).data;
  const conversation = whole?.conversation ?? whole?.messages;
  try {
    if (whole?.format === 'goosefactory-chat') {
      const own = fromOwnExport(whole);
      return chatFrom(own.session, own.conversation);
    }
    const chat = Array.isArray(conversation) ? chatFrom(whole, conversation) : fromLines(text);
    if (chat && (chat.messages.length > 0 || chat.damaged === 0)) return chat;
    if (/^\s*\{\s*\n|^[^\n]*\n?$/.test(text)) parseJson('it', text);
    throw invalid('file', "it is neither an exported chat nor one of Goose's JSONL files");
  } catch (error) {
    throw unreadable(what, messageOf(error));
  }
}
