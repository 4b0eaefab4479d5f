import { setTimeout as sleep } from 'node:timers/promises';
import type { LanguageModelV4CallOptions } from '@ai-sdk/provider';
import { AppError } from '../../base/errors.ts';
import type { Wire } from './definition.ts';
import { errorFor, explain, failureOf } from './failure.ts';
import type { Failure, Subject } from './failure.ts';
import type { ModelReply, ModelRequest } from './model.ts';
import type { ModelFacts } from './prices.ts';
import { buildPrompt, hasFiles } from './prompt.ts';
import type { PromptRules } from './prompt.ts';
import { readReply } from './reply.ts';

const MAX_BACKOFF_MS = 30_000;
/** A provider that asks for longer has an outage or a spent quota, which the person should hear. */
const MAX_RETRY_AFTER_MS = 120_000;
const RETRIES: Partial<Record<Failure['kind'], number>> = {
  rate: 6,
  server: 5,
  dropped: 3,
  unreachable: 2,
};

export type Tuning = Pick<
  LanguageModelV4CallOptions,
  'temperature' | 'maxOutputTokens' | 'reasoning'
>;

export interface Target {
  wire: Wire;
  subject: Subject;
  facts: ModelFacts | undefined;
  tuning: Tuning;
  firstBackoffMs: number;
}

async function attempt(
  { wire, facts, tuning }: Target,
  request: ModelRequest,
  rules: PromptRules,
): Promise<ModelReply> {
  const defaults = wire.options?.(request);
  const { stream } = await wire.languageModel.doStream({
    ...defaults,
    prompt: buildPrompt(request, rules),
    tools: request.tools.length > 0 ? [...request.tools] : undefined,
    temperature: request.temperature ?? tuning.temperature,
    maxOutputTokens: request.maxOutputTokens ?? tuning.maxOutputTokens ?? defaults?.maxOutputTokens,
    reasoning: tuning.reasoning,
    abortSignal: request.signal,
  });
  const { parts, end } = await readReply(stream, request);
  const { inputTokens, outputTokens } = end.usage;
  const tokens = {
    inputTokens: inputTokens.total ?? 0,
    outputTokens: outputTokens.total ?? 0,
    cacheReadTokens: inputTokens.cacheRead ?? 0,
    cacheWriteTokens: inputTokens.cacheWrite ?? 0,
  };
  const statedCost = wire.settle?.(parts, end.providerMetadata);
  const listCost = inputTokens.total === undefined ? null : facts?.costOf(tokens);
  const { unified } = end.finishReason;
  return {
    parts,
    finish: unified === 'length' ? 'length' : unified === 'content-filter' ? 'refusal' : 'stop',
    usage: { ...tokens, costUsd: statedCost ?? listCost ?? null },
  };
}

function delayBefore(retry: number, failure: Failure, firstBackoffMs: number): number | undefined {
  if (retry > (RETRIES[failure.kind] ?? 0)) return undefined;
  const asked = failure.retryAfterMs;
  if (asked !== undefined) return asked <= MAX_RETRY_AFTER_MS ? Math.ceil(asked) : undefined;
  // The spread keeps chats that failed together from all coming back together.
  const spread = 0.75 + Math.random() / 2;
  return Math.round(Math.min(firstBackoffMs * 2 ** (retry - 1), MAX_BACKOFF_MS) * spread);
}

/** One step, repeated while its failures may pass. */
export async function generate(target: Target, request: ModelRequest): Promise<ModelReply> {
  const { signal } = request;
  let { rules } = target.wire;
  for (let retry = 1; ; retry++) {
    signal.throwIfAborted();
    try {
      return await attempt(target, request, rules);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof AppError) throw error;
      const failure = failureOf(error);
      let delayMs = delayBefore(retry, failure, target.firstBackoffMs);
      if (failure.kind === 'files' && rules.files && hasFiles(request.messages)) {
        // The file stays in the history, so failing here would end the chat for good.
        rules = { ...rules, files: undefined, resultFiles: undefined };
        delayMs = 0;
      }
      if (delayMs === undefined) throw errorFor(failure, target.subject);
      request.onRetry?.({ attempt: retry, delayMs, reason: explain(failure, target.subject)[0] });
      // An abort is thrown at the top of the loop, with its own reason.
      await sleep(delayMs, undefined, { signal }).catch(() => {});
    }
  }
}
