// What the outbox asks of a channel, and how one says that it failed.
import { oneLine, shorten } from '../../base/text.ts';
import type { Channels } from '../channels.ts';
import type { DeliveryRow } from './lanes.ts';

const MAX_REPLY_BYTES = 4096;
const MAX_SHOWN = 200;
/** Bad credentials are tried again too, since someone can put them right meanwhile. */
const WORTH_RETRYING = [401, 403, 408, 429];

/**
 * Sends one delivery, or several held ones as one message. `moot` means that it no longer should
 * be sent. Any error but a final `SendError` leads to another try.
 */
export type Sender = (
  channels: Channels,
  batch: [DeliveryRow, ...DeliveryRow[]],
  signal: AbortSignal,
) => Promise<'sent' | 'moot'>;

export interface Verdict {
  isFinal?: boolean;
  /** The receiver asked to be left alone for this long, so its whole lane waits. */
  waitMs?: number;
}

export class SendError extends Error {
  override name = 'SendError';
  readonly verdict: Verdict;

  constructor(message: string, verdict: Verdict = {}) {
    super(message);
    this.verdict = verdict;
  }
}

/** `Retry-After` is seconds or a date. A 429 without one still holds the lane. */
export function askedWait({ status, headers }: Response): number | undefined {
  const given = headers.get('retry-after')?.trim() ?? '';
  const ms = /^[\d.]+$/.test(given) ? Number(given) * 1000 : Date.parse(given) - Date.now();
  if (Number.isFinite(ms)) return Math.max(0, ms);
  return status === 429 ? 0 : undefined;
}

/** The JSON at the start of a reply. A receiver cannot make us read more. */
export async function smallJson({ body }: Response): Promise<Record<string, unknown>> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_REPLY_BYTES) return {};
  }
  try {
    return { ...JSON.parse(Buffer.concat(chunks).toString()) };
  } catch {
    return {};
  }
}

export function refusal(who: string, response: Response, detail?: unknown, waitMs?: number): Error {
  const { status } = response;
  const said = typeof detail === 'string' ? `: ${shorten(oneLine(detail), MAX_SHOWN)}` : '.';
  return new SendError(`${who} answered ${status}${said}`, {
    isFinal: status < 500 && !WORTH_RETRYING.includes(status),
    waitMs: waitMs ?? askedWait(response),
  });
}
