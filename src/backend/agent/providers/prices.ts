import type { Usage } from '../../../contracts/chat.ts';
import { isLoopback } from './address.ts';

/** Whose prices apply, in the terms of `@pydantic/genai-prices`. */
export type PriceList = { providerId: string } | { providerApiUrl: string };

export interface ModelFacts {
  contextLimit: number | undefined;
  costOf(tokens: Omit<Usage, 'costUsd'>): number | null;
}

/** Models that only their maker serves, so that any other host is a gateway to it. */
const MAKERS = [
  { providerId: 'openai', models: /^(gpt-(?!oss)|chatgpt-|o\d|codex-)/ },
  { providerId: 'anthropic', models: /^claude-/ },
  { providerId: 'google', models: /^gemini-/ },
];

/** For a host that may be anyone's. An open model on this machine has no price. */
export function priceListAt(url: string, model: string): PriceList | undefined {
  const maker = MAKERS.find(({ models }) => models.test(model));
  if (maker) return { providerId: maker.providerId };
  return isLoopback(new URL(url)) ? undefined : { providerApiUrl: url };
}

/** From the table in the package, which is large and so is loaded only here. It fetches nothing. */
export async function lookUpModel(list: PriceList, model: string): Promise<ModelFacts | undefined> {
  const { calcPrice, findProvider } = await import('@pydantic/genai-prices');
  const provider = findProvider(list);
  const listed = provider && calcPrice({}, model, { provider });
  if (!listed) return undefined;
  return {
    contextLimit: listed.model.context_window,
    costOf(tokens) {
      // The table refuses counts that do not add up, which some gateways report.
      if (tokens.cacheReadTokens + tokens.cacheWriteTokens > tokens.inputTokens) return null;
      const usage = {
        input_tokens: tokens.inputTokens,
        output_tokens: tokens.outputTokens,
        cache_read_tokens: tokens.cacheReadTokens,
        cache_write_tokens: tokens.cacheWriteTokens,
      };
      return calcPrice(usage, model, { provider })?.total_price ?? null;
    },
  };
}
