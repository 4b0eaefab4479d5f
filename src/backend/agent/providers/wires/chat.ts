import { OpenAICompatibleChatLanguageModel } from '@ai-sdk/openai-compatible';
import type { Wire } from '../definition.ts';
import type { Http } from '../http.ts';
import { IMAGES, IMAGES_AND_PDF } from '../prompt.ts';
import { extrasExtractor, replayReasoning, settleExtras } from './chat-extras.ts';
import { joinTextEvents } from './chat-events.ts';
import { isOpenAiReasoningModel } from './openai-models.ts';

/** It names the key of our `providerOptions`, whose entries the SDK adds to the body. */
const NAME = 'chat';
/** LiteLLM keeps Gemini's signature inside the id. */
const CALL_ID = /^.{1,40}$|__thought__/;
const MISTRAL_CALL_ID = /^[a-zA-Z0-9]{9}$/;

export interface ChatHost {
  url: string;
  headers: Record<string, string>;
  /** Fields that many compatible servers refuse. */
  accepts?: { pdf?: boolean; cacheKey?: boolean; cacheControl?: boolean; newTokenLimit?: boolean };
}

type Body = Record<string, unknown>;
interface BodyMessage {
  content: string | null | Body[];
  cache_control?: unknown;
}

/** The SDK can only mark a message, and gateways want the mark on a block of its content. */
function withMarkOnBlock({ cache_control, ...message }: BodyMessage): BodyMessage {
  const { content } = message;
  if (!cache_control || !content) return message;
  const blocks = typeof content === 'string' ? [{ type: 'text', text: content }] : content;
  return { ...message, content: blocks.with(-1, { ...blocks.at(-1), cache_control }) };
}

/** OpenAI's Chat Completions, as it and the many compatible servers speak it. */
export function chatWire(
  model: string,
  { url, headers, accepts = {} }: ChatHost,
  http: Http,
): Wire {
  const reasons = isOpenAiReasoningModel(model);
  const marksCache = accepts.cacheControl && /claude/i.test(model);
  const cacheMark = { openaiCompatible: { cache_control: { type: 'ephemeral' } } };

  function transformRequestBody({ max_tokens, temperature, ...body }: Body): Body {
    body[reasons || accepts.newTokenLimit ? 'max_completion_tokens' : 'max_tokens'] = max_tokens;
    if (!reasons) body.temperature = temperature;
    if (marksCache) body.messages = (body.messages as BodyMessage[]).map(withMarkOnBlock);
    return body;
  }

  return {
    languageModel: new OpenAICompatibleChatLanguageModel(model, {
      provider: NAME,
      url: () => url,
      headers: () => headers,
      fetch: http.fetcher(joinTextEvents),
      includeUsage: true,
      metadataExtractor: extrasExtractor,
      transformRequestBody,
    }),
    maxTools: 128,
    rules: {
      files: accepts.pdf ? IMAGES_AND_PDF : IMAGES,
      callId: /(mi[sx]|code|dev|magi|mini)s?tral/i.test(model) ? MISTRAL_CALL_ID : CALL_ID,
      cacheMark: marksCache ? cacheMark : undefined,
      rewriteAssistant: replayReasoning,
    },
    options: ({ cacheKey }) =>
      accepts.cacheKey && cacheKey
        ? { providerOptions: { [NAME]: { prompt_cache_key: cacheKey } } }
        : {},
    settle: settleExtras,
  };
}
