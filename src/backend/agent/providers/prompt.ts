import { createHash } from 'node:crypto';
import type {
  LanguageModelV4FilePart,
  LanguageModelV4Message,
  LanguageModelV4TextPart,
  LanguageModelV4ToolResultPart,
  SharedV4ProviderOptions,
} from '@ai-sdk/provider';
import type { ModelRequest } from './model.ts';

type Message<Role> = Extract<LanguageModelV4Message, { role: Role }>;
export type AssistantMessage = Message<'assistant'>;
type UserPart = LanguageModelV4TextPart | LanguageModelV4FilePart;

export const IMAGES = /^image\/(png|jpeg|gif|webp)$/;
export const IMAGES_AND_PDF = /^(image\/(png|jpeg|gif|webp)|application\/pdf)$/;

/** What a request format accepts. */
export interface PromptRules {
  /** Media types in a person's message. Any other file becomes a note. */
  files?: RegExp;
  /** Media types in a tool's result. The rest of `files` follow it in a message of their own. */
  resultFiles?: RegExp;
  callId: RegExp;
  /** Marks the end of a prefix to cache. */
  cacheMark?: SharedV4ProviderOptions;
  /** It refuses calls and results in a request that offers no tools. */
  callsNeedTools?: boolean;
  rewriteAssistant?(message: AssistantMessage): AssistantMessage;
}

const text = (value: string): LanguageModelV4TextPart => ({ type: 'text', text: value });
const isBlank = (value: string): boolean => !/\S/.test(value);

function leftOut({ filename, mediaType }: LanguageModelV4FilePart): string {
  return `[${filename ?? 'A file'} (${mediaType}) is left out: this model cannot read it.]`;
}

/** Gives each call an id that is legal and unique, the same one in every request of a chat. */
class CallIds {
  readonly #legal: RegExp;
  readonly #taken = new Set<string>();
  readonly #latest = new Map<string, string>();

  constructor(legal: RegExp) {
    this.#legal = legal;
  }

  forCall(original: string): string {
    let id = original;
    // Nine letters and digits suit every provider.
    for (let salt = this.#taken.size; this.#taken.has(id) || !this.#legal.test(id); salt++) {
      id = createHash('sha256').update(`${salt} ${original}`).digest('hex').slice(0, 9);
    }
    this.#taken.add(id);
    this.#latest.set(original, id);
    return id;
  }

  forResult(original: string): string {
    return this.#latest.get(original) ?? original;
  }
}

function userParts(parts: readonly UserPart[], rules: PromptRules): UserPart[] {
  const kept = parts
    .filter((part) => part.type === 'file' || !isBlank(part.text))
    .map((part) =>
      part.type === 'text' || rules.files?.test(part.mediaType) ? part : text(leftOut(part)),
    );
  return kept.length > 0 ? kept : [text('(empty)')];
}

function assistantParts({ content }: AssistantMessage, ids: CallIds): AssistantMessage['content'] {
  const kept: AssistantMessage['content'] = [];
  for (const part of content) {
    // Reasoning with nothing to replay is another model's, and has no signature for this one.
    if (part.type === 'reasoning' && !part.providerOptions) continue;
    if (part.type === 'text' && isBlank(part.text)) continue;
    kept.push(
      part.type === 'tool-call' ? { ...part, toolCallId: ids.forCall(part.toolCallId) } : part,
    );
  }
  return kept.some((part) => part.type !== 'reasoning') ? kept : [];
}

/** Files that cannot stay in the result are added to `moved`. */
function resultOutput(
  { output, toolName }: LanguageModelV4ToolResultPart,
  rules: PromptRules,
  moved: UserPart[],
): LanguageModelV4ToolResultPart['output'] {
  if (output.type === 'text' || output.type === 'error-text') {
    return isBlank(output.value) ? { type: output.type, value: '(no output)' } : output;
  }
  if (output.type !== 'content') return output;
  const value = output.value.flatMap((part): UserPart[] => {
    if (part.type === 'text') return isBlank(part.text) ? [] : [part];
    if (part.type !== 'file') return [];
    if (rules.resultFiles?.test(part.mediaType)) return [part];
    if (!rules.files?.test(part.mediaType)) return [text(leftOut(part))];
    moved.push(text(`A file from the result of ${toolName}:`), part);
    return [text(`[A file (${part.mediaType}) follows in the next message.]`)];
  });
  if (!value.every((part) => part.type === 'text')) return { type: 'content', value };
  return { type: 'text', value: value.map((part) => part.text).join('\n') || '(no output)' };
}

function withCallsAsText(message: LanguageModelV4Message): LanguageModelV4Message {
  if (message.role === 'assistant') {
    const content = message.content.map((part) =>
      part.type === 'tool-call'
        ? text(`[Called ${part.toolName} with ${JSON.stringify(part.input)}]`)
        : part,
    );
    return { role: 'assistant', content };
  }
  if (message.role !== 'tool') return message;
  const content = message.content.flatMap((part): UserPart[] => {
    if (part.type !== 'tool-result' || !('value' in part.output)) return [];
    const heading = text(`[The result of ${part.toolName}]`);
    const { type, value } = part.output;
    if (type === 'content') return [heading, ...value.filter((item) => item.type !== 'custom')];
    return [heading, text(typeof value === 'string' ? value : JSON.stringify(value))];
  });
  return { role: 'user', content };
}

/** On its last part: some SDKs pass over a mark on a person's message or on a tool's. */
function withMark(
  message: LanguageModelV4Message,
  providerOptions: SharedV4ProviderOptions,
): LanguageModelV4Message {
  if (message.role !== 'user' && message.role !== 'tool') return { ...message, providerOptions };
  const last = message.content.length - 1;
  const content = message.content.map((part, index) =>
    index === last ? { ...part, providerOptions } : part,
  );
  return { ...message, content } as LanguageModelV4Message;
}

/**
 * Marks the system text, the end of this request, and the end of the one before. The last lets the
 * provider find that cache entry however many blocks this step added.
 */
function markForCaching(prompt: LanguageModelV4Message[], mark: SharedV4ProviderOptions): void {
  const previousEnd = prompt.findLastIndex(({ role }) => role === 'assistant') - 1;
  const system = prompt[0]?.role === 'system' ? 0 : -1;
  for (const index of [system, previousEnd, prompt.length - 1]) {
    const message = prompt[index];
    if (message) prompt[index] = withMark(message, mark);
  }
}

/** Fits a history, which may come from other models, to one format. It changes no message. */
export function buildPrompt(request: ModelRequest, rules: PromptRules): LanguageModelV4Message[] {
  const prompt: LanguageModelV4Message[] = [];
  if (!isBlank(request.system)) prompt.push({ role: 'system', content: request.system });
  const flatten = rules.callsNeedTools && request.tools.length === 0;
  const messages = flatten ? request.messages.map(withCallsAsText) : request.messages;
  const ids = new CallIds(rules.callId);
  const moved: UserPart[] = [];
  for (const [index, message] of messages.entries()) {
    if (message.role === 'user') {
      prompt.push({ role: 'user', content: userParts(message.content, rules) });
    } else if (message.role === 'assistant') {
      const fitted: AssistantMessage = { role: 'assistant', content: assistantParts(message, ids) };
      if (fitted.content.length > 0) prompt.push(rules.rewriteAssistant?.(fitted) ?? fitted);
    } else if (message.role === 'tool') {
      const content = message.content
        .filter((part) => part.type === 'tool-result')
        .map((part) => ({
          ...part,
          toolCallId: ids.forResult(part.toolCallId),
          output: resultOutput(part, rules, moved),
        }));
      prompt.push({ role: 'tool', content });
      // Nothing may come between the results of one step.
      if (moved.length > 0 && messages[index + 1]?.role !== 'tool') {
        prompt.push({ role: 'user', content: moved.splice(0) });
      }
    } else prompt.push(message);
  }
  // A request with no key is a one-off, and writing it to the cache would only cost more.
  if (rules.cacheMark && request.cacheKey) markForCaching(prompt, rules.cacheMark);
  return prompt;
}

export function hasFiles(messages: readonly LanguageModelV4Message[]): boolean {
  return messages.some(
    ({ content }) =>
      typeof content !== 'string' &&
      content.some((part) =>
        part.type === 'tool-result' && part.output.type === 'content'
          ? part.output.value.some(({ type }) => type === 'file')
          : part.type === 'file',
      ),
  );
}
