import * as z from 'zod';
import type { ModelInfo } from '../../../../contracts/provider.ts';
import { joinAddress } from '../address.ts';
import type { Connection } from '../definition.ts';
import type { Http } from '../http.ts';
import { priceListAt } from '../prices.ts';
import type { ChatHost } from '../wires/chat.ts';

const ENDPOINT = /\/(chat\/completions|responses)$/;
const NOT_FOR_CHAT =
  /embed|rerank|moderation|whisper|transcribe|tts|realtime|dall-e|^(gpt|chatgpt)-(image|audio|live)|^sora|^(davinci|babbage)-/;

const Limit = z.number().positive().optional().catch(undefined);
const Listed = z.object({
  id: z.string(),
  name: z.string().optional().catch(undefined),
  created: z.number().optional().catch(undefined),
  // Each kind of server has its own name for the limit.
  context_length: Limit,
  context_window: Limit,
  max_context_length: Limit,
  max_model_len: Limit,
  supported_parameters: z.array(z.string()).optional().catch(undefined),
});
const Listing = z.union([
  z.object({ data: z.array(Listed) }).transform(({ data }) => data),
  z.array(Listed),
]);

/** From a bare host, a base such as `…/v1`, or the endpoint itself. */
export function completionsUrl(base: string): string {
  const url = joinAddress(base);
  const { pathname } = new URL(url);
  if (ENDPOINT.test(pathname)) return url;
  return joinAddress(url, pathname === '/' ? 'v1/chat/completions' : 'chat/completions');
}

export function siblingUrl(endpoint: string, name: string): string {
  const url = new URL(endpoint);
  url.pathname = `${url.pathname.replace(ENDPOINT, '')}/${name}`;
  return url.href;
}

function toModelInfo(model: z.infer<typeof Listed>): ModelInfo {
  const limit =
    model.context_length ?? model.context_window ?? model.max_context_length ?? model.max_model_len;
  return { id: model.id, name: model.name ?? model.id, contextLimit: limit ?? null };
}

/** A host with OpenAI's API. The end of its URL says which of the two formats it speaks. */
export function compatibleConnection(host: ChatHost, http: Http): Connection {
  const { url, headers } = host;
  return {
    url,
    async listModels(signal) {
      const listed = await http.json(siblingUrl(url, 'models'), Listing, { headers, signal });
      return listed
        .filter(({ id }) => !NOT_FOR_CHAT.test(id))
        .filter((model) => model.supported_parameters?.includes('tools') ?? true)
        .sort((a, b) => (b.created ?? 0) - (a.created ?? 0))
        .map(toModelInfo);
    },
    priceList: (model) => priceListAt(url, model),
    async openWire(model) {
      if (new URL(url).pathname.endsWith('/responses')) {
        return (await import('../wires/responses.ts')).responsesWire(model, host, http);
      }
      return (await import('../wires/chat.ts')).chatWire(model, host, http);
    },
  };
}
