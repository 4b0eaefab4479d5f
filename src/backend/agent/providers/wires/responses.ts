import { OpenAIResponsesLanguageModel } from '@ai-sdk/openai/internal';
import type { Wire } from '../definition.ts';
import type { Http } from '../http.ts';
import { IMAGES, IMAGES_AND_PDF } from '../prompt.ts';
import { isOpenAiReasoningModel } from './openai-models.ts';

/** OpenAI's Responses. Nothing is stored with the host, so reasoning travels encrypted. */
export function responsesWire(
  model: string,
  { url, headers }: { url: string; headers: Record<string, string> },
  http: Http,
  /** What a deployment with a name of its own runs. */
  baseModel = model,
): Wire {
  const reasons = isOpenAiReasoningModel(baseModel);
  // The SDK knows a reasoning model by its plain name only.
  const isAlias = reasons && !/^(gpt-|o\d)/.test(model);
  const acceptsCacheKey = reasons || new URL(url).hostname === 'api.openai.com';
  return {
    languageModel: new OpenAIResponsesLanguageModel(model, {
      provider: 'openai.responses',
      url: () => url,
      headers: () => headers,
      fetch: http.fetcher(),
    }),
    maxTools: 128,
    rules: { files: IMAGES_AND_PDF, resultFiles: IMAGES, callId: /^[\w-]{1,64}$/ },
    options: ({ cacheKey }) => ({
      providerOptions: {
        openai: {
          store: false,
          promptCacheKey: acceptsCacheKey ? cacheKey : undefined,
          forceReasoning: isAlias || undefined,
        },
      },
    }),
  };
}
