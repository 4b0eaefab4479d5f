import * as z from 'zod';
import { joinAddress } from '../address.ts';
import { hostField, keyField, timeoutField } from '../definition.ts';
import type { Connection, ProviderDefinition } from '../definition.ts';
import type { Http } from '../http.ts';
import { priceListAt } from '../prices.ts';
import { IMAGES_AND_PDF } from '../prompt.ts';

const HOST = 'https://api.anthropic.com';

const Listing = z.object({
  data: z.array(
    z.object({
      id: z.string(),
      display_name: z.string().optional(),
      max_input_tokens: z.number().nullish(),
    }),
  ),
});

export function anthropicConnection(
  host: string,
  apiKey: string,
  http: Http,
  extraHeaders: Record<string, string> = {},
): Connection {
  const baseURL = joinAddress(host.replace(/\/messages\/?$/, ''), 'v1');
  return {
    url: baseURL,
    async listModels(signal) {
      const headers = { 'x-api-key': apiKey, 'anthropic-version': '2023-06-01', ...extraHeaders };
      const url = `${baseURL}/models?limit=1000`;
      const { data } = await http.json(url, Listing, { headers, signal });
      return data.map(({ id, display_name, max_input_tokens }) => ({
        id,
        name: display_name ?? id,
        contextLimit: max_input_tokens || null,
      }));
    },
    priceList: (model) => priceListAt(baseURL, model),
    async openWire(model) {
      const { createAnthropic } = await import('@ai-sdk/anthropic');
      const settings = { baseURL, apiKey, headers: extraHeaders, fetch: http.fetcher() };
      return {
        languageModel: createAnthropic(settings)(model),
        maxTools: 512,
        rules: {
          files: IMAGES_AND_PDF,
          resultFiles: IMAGES_AND_PDF,
          callId: /^[\w-]+$/,
          cacheMark: { anthropic: { cacheControl: { type: 'ephemeral' } } },
        },
      };
    },
  };
}

export const anthropic: ProviderDefinition = {
  id: 'anthropic',
  name: 'Anthropic',
  description: 'Claude models',
  keyUrl: 'https://console.anthropic.com/settings/keys',
  fields: [
    keyField('ANTHROPIC_API_KEY'),
    hostField('ANTHROPIC_HOST', HOST),
    timeoutField('ANTHROPIC_TIMEOUT'),
  ],
  suggested: [/sonnet/],
  connect: (values, http) =>
    anthropicConnection(values.ANTHROPIC_HOST ?? HOST, values.ANTHROPIC_API_KEY ?? '', http),
};
