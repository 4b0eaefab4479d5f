// signal-cli's HTTP daemon: JSON-RPC to send, and a stream of events to receive.
import { createParser } from 'eventsource-parser';
import * as z from 'zod';
import type { SignalSetup } from '../../../contracts/signal.ts';
import { createFetch } from '../../base/network/fetch.ts';
import type { Fetch } from '../../base/network/fetch.ts';
import type { Config } from '../../config/config.ts';
import { newId } from '../../store/ids.ts';
import { SendError } from '../outbox/sender.ts';
import { readSignalSetup } from './setup.ts';

/** The daemon writes a comment every 15 seconds. */
const SILENCE_MS = 50_000;
const HINT_TIMEOUT_MS = 5000;
const RATE_LIMITED = -5;
const INVALID_PARAMS = -32_602;

const Sent = z.object({
  timestamp: z.number(),
  results: z
    .array(z.object({ type: z.string(), retryAfterSeconds: z.number().nullish() }))
    .default([]),
});

const Reply = z.object({
  result: z.unknown().optional(),
  error: z
    .object({
      code: z.number(),
      message: z.string(),
      data: z.object({ response: Sent }).nullish().catch(null),
    })
    .optional(),
});

const FOR_GOOD: Record<string, string> = {
  UNREGISTERED_FAILURE: 'They are no longer on Signal.',
  IDENTITY_FAILURE: 'Their safety number has changed. Trust it with `signal-cli trust`.',
};

function failureOf(reply: z.infer<typeof Reply>, sent: z.infer<typeof Sent> | undefined): Error {
  const { type = '', retryAfterSeconds } = sent?.results[0] ?? {};
  const { code, message = type || 'an answer that we cannot read' } = reply.error ?? {};
  if (type === 'RATE_LIMIT_FAILURE' || code === RATE_LIMITED) {
    const waitMs = 1000 * (retryAfterSeconds ?? 0);
    return new SendError('Signal asks us to send less often.', { waitMs });
  }
  const isFinal = type in FOR_GOOD || (code === INVALID_PARAMS && !/account/i.test(message));
  return new SendError(FOR_GOOD[type] ?? `signal-cli gave ${message}`, { isFinal });
}

export class Daemon {
  readonly #fetch: Fetch;
  readonly #base: string;
  readonly #account: string;

  constructor(config: Config, { url, account }: Pick<SignalSetup, 'url' | 'account'>) {
    // An admin names it, and it is nearly always on loopback, so it passes no guard.
    this.#fetch = createFetch(config.env);
    this.#base = `${url.replace(/\/+$/, '')}/api/v1`;
    this.#account = account;
  }

  static from(config: Config): Daemon {
    const setup = readSignalSetup(config);
    if (!setup) throw new SendError('Signal is not set up.');
    return new Daemon(config, setup);
  }

  /** Gives the message's timestamp, which a reply quotes. */
  async send(recipient: string, message: string, signal: AbortSignal): Promise<number> {
    const reply = await this.#call('send', { recipient: [recipient], message }, signal);
    const sent = Sent.safeParse(reply.result).data;
    if (sent?.results.every(({ type }) => type === 'SUCCESS')) return sent.timestamp;
    throw failureOf(reply, sent ?? reply.error?.data?.response);
  }

  /** A receipt or a sign of typing. It matters only now, so a failure is not tried again. */
  static async hint(
    config: Config,
    method: 'sendReceipt' | 'sendTyping',
    params: object,
  ): Promise<void> {
    try {
      await Daemon.from(config).#call(method, params, AbortSignal.timeout(HINT_TIMEOUT_MS));
    } catch {
      // The gateway's status shows a daemon that is away.
    }
  }

  /** Gives the events of each chunk, and an empty list first and for each sign of life. */
  async *listen(stop: AbortSignal): AsyncGenerator<string[]> {
    const silence = new AbortController();
    const timer = setTimeout(() => silence.abort(), SILENCE_MS);
    try {
      const url = `${this.#base}/events?account=${encodeURIComponent(this.#account)}`;
      const response = await this.#fetch(url, { signal: AbortSignal.any([stop, silence.signal]) });
      if (!response.ok || !response.headers.get('content-type')?.includes('text/event-stream')) {
        const hint = response.status === 400 ? `has no account ${this.#account}` : 'gave no stream';
        throw new Error(`It answered ${response.status}, and ${hint}.`);
      }
      yield [];
      const arrived: string[] = [];
      const parser = createParser({ onEvent: ({ data }) => void arrived.push(data) });
      for await (const text of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
        parser.feed(text);
        yield arrived.splice(0);
        timer.refresh();
      }
    } catch (error) {
      throw silence.signal.aborted ? new Error('It went silent.', { cause: error }) : error;
    } finally {
      clearTimeout(timer);
      silence.abort();
    }
  }

  async #call(method: string, params: object, signal: AbortSignal): Promise<z.infer<typeof Reply>> {
    const request = { jsonrpc: '2.0', id: newId(), method };
    const response = await this.#fetch(`${this.#base}/rpc`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ ...request, params: { ...params, account: this.#account } }),
      signal,
    });
    const body: unknown = await response.json().catch(() => undefined);
    const { data } = Reply.safeParse(body);
    if (response.ok && data) return data;
    throw new SendError(`signal-cli answered ${response.status}.`);
  }
}
