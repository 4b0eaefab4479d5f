import type { LanguageModelV4StreamPart, SharedV4ProviderMetadata } from '@ai-sdk/provider';
import type { ModelRequest, ReplyPart } from './model.ts';

type Finish = Extract<LanguageModelV4StreamPart, { type: 'finish' }>;
type Block = Extract<ReplyPart, { text: string }>;

/** A signature may come with a block's start, with any delta, or with its end. */
function keepForReplay(part: ReplyPart, metadata: SharedV4ProviderMetadata | undefined): void {
  for (const [provider, fields] of Object.entries(metadata ?? {})) {
    for (const [name, value] of Object.entries(fields)) {
      if (value !== undefined && value !== null)
        ((part.replay ??= {})[provider] ??= {})[name] = value;
    }
  }
}

function cutShort(): Error {
  return Object.assign(new Error('the reply ended before it was complete'), { code: 'ECONNRESET' });
}

/** Gathers a streamed reply. It rejects with the stream's own error, or if the stream is cut. */
export async function readReply(
  stream: ReadableStream<LanguageModelV4StreamPart>,
  { onDelta, onCallDelta }: Pick<ModelRequest, 'onDelta' | 'onCallDelta'>,
): Promise<{ parts: ReplyPart[]; end: Finish }> {
  const parts: ReplyPart[] = [];
  const open = new Map<string, Block>();
  const toolNames = new Map<string, string>();
  let end: Finish | undefined;

  for await (const event of stream) {
    switch (event.type) {
      case 'text-start':
      case 'text-delta':
      case 'text-end':
      case 'reasoning-start':
      case 'reasoning-delta':
      case 'reasoning-end': {
        const type = event.type.startsWith('text') ? 'text' : 'reasoning';
        const key = `${type} ${event.id}`;
        let block = open.get(key);
        if (!block || event.type.endsWith('start')) {
          block = { type, text: '' };
          open.set(key, block);
          parts.push(block);
        }
        keepForReplay(block, event.providerMetadata);
        if ('delta' in event && event.delta) {
          block.text += event.delta;
          onDelta?.({ type, text: event.delta });
        }
        break;
      }
      case 'tool-input-start':
        toolNames.set(event.id, event.toolName);
        break;
      case 'tool-input-delta':
        onCallDelta?.({ id: event.id, name: toolNames.get(event.id) ?? '', text: event.delta });
        break;
      case 'tool-call': {
        const { toolCallId: id, toolName: name, input } = event;
        const call: ReplyPart = { type: 'tool_call', id, name, input };
        keepForReplay(call, event.providerMetadata);
        parts.push(call);
        break;
      }
      case 'finish':
        end = event;
        break;
      case 'error':
        throw event.error;
    }
  }

  if (!end) throw cutShort();
  const { unified, raw } = end.finishReason;
  // With no reason from the provider, the SDK made up the ending.
  if (unified === 'interrupted' || (unified === 'other' && !raw)) throw cutShort();
  if (unified === 'error') throw { message: `The reply ended with ${raw ?? 'an error'}` };
  const hasContent = (part: ReplyPart): boolean =>
    part.type === 'tool_call' || part.text !== '' || (part.type === 'reasoning' && !!part.replay);
  return { parts: parts.filter(hasContent), end };
}
