import type { MetadataExtractor } from '@ai-sdk/openai-compatible';
import type { JSONObject, SharedV4ProviderMetadata } from '@ai-sdk/provider';
import type { ReplyPart } from '../model.ts';
import type { AssistantMessage } from '../prompt.ts';

/** What compatible servers add to Chat Completions, and the SDK passes over. */
type Extras = {
  /** A server takes reasoning back under the name that it used, and may refuse the other. */
  field?: 'reasoning' | 'reasoning_content';
  /** OpenRouter's signed or encrypted blocks. */
  details?: JSONObject[];
  cost?: number;
};

interface Chunk {
  usage?: { cost?: unknown } | null;
  choices?: {
    delta?: { reasoning?: unknown; reasoning_content?: unknown; reasoning_details?: unknown };
  }[];
}

/** A block's text comes in pieces, and its signature with the last one. */
function addDetail(details: JSONObject[], piece: JSONObject): void {
  const last = details.at(-1);
  const field = piece.type === 'reasoning.summary' ? 'summary' : 'text';
  const continues =
    last && last.type === piece.type && last.index === piece.index && !last.signature;
  if (!continues || piece.type === 'reasoning.encrypted') {
    details.push({ ...piece });
    return;
  }
  last[field] = `${last[field] ?? ''}${piece[field] ?? ''}`;
  if (piece.signature) last.signature = piece.signature;
}

export const extrasExtractor: MetadataExtractor = {
  extractMetadata: async () => undefined,
  createStreamExtractor() {
    const extras: Extras = {};
    return {
      processChunk(chunk) {
        const { usage, choices } = chunk as Chunk;
        const delta = choices?.[0]?.delta;
        if (typeof usage?.cost === 'number') extras.cost = usage.cost;
        if (delta?.reasoning_content) extras.field = 'reasoning_content';
        else if (delta?.reasoning) extras.field = 'reasoning';
        if (!Array.isArray(delta?.reasoning_details)) return;
        for (const piece of delta.reasoning_details) addDetail((extras.details ??= []), piece);
      },
      buildMetadata: () => ({ extras }),
    };
  },
};

export function settleExtras(
  parts: ReplyPart[],
  metadata: SharedV4ProviderMetadata | undefined,
): number | undefined {
  const { field, details, cost }: Extras = metadata?.extras ?? {};
  if (details && !parts.some(({ type }) => type === 'reasoning')) {
    parts.unshift({ type: 'reasoning', text: '' });
  }
  for (const [index, part] of parts.filter(({ type }) => type === 'reasoning').entries()) {
    if (details) part.replay = { extras: index === 0 ? { details } : {} };
    else if (field) part.replay = { extras: { field } };
  }
  return cost;
}

export function replayReasoning(message: AssistantMessage): AssistantMessage {
  if (!message.content.some(({ type }) => type === 'reasoning')) return message;
  const fields: JSONObject = {};
  for (const part of message.content) {
    if (part.type !== 'reasoning') continue;
    const { field, details }: Extras = part.providerOptions?.extras ?? {};
    if (details) fields.reasoning_details = details;
    if (field) fields[field] = `${fields[field] ?? ''}${part.text}`;
  }
  return {
    role: 'assistant',
    content: message.content.filter(({ type }) => type !== 'reasoning'),
    providerOptions: { openaiCompatible: fields },
  };
}
