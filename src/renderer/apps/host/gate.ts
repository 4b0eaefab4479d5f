import type { RelayMessage } from '../../../contracts/app.ts';
import type { JsonObject } from '../../../contracts/common.ts';

export const MAX_MESSAGE_CHARS = 4_000_000;

/** Allows `burst` at once, and `perSecond` from then on. */
export function rateLimit(burst: number, perSecond: number): () => boolean {
  let allowance = burst;
  let last = Date.now();
  return () => {
    const now = Date.now();
    allowance = Math.min(burst, allowance + (Math.max(0, now - last) / 1000) * perSecond);
    last = now;
    if (allowance < 1) return false;
    allowance -= 1;
    return true;
  };
}

export type Admission =
  | { kind: 'message'; message: JsonObject; byPerson: boolean }
  | { kind: 'loaded' | 'ignored' }
  | { kind: 'abuse'; cause: string };

function asJson(data: unknown): string | undefined {
  try {
    // Bytes would turn into a key each.
    return JSON.stringify(data, (_key, value: unknown) =>
      ArrayBuffer.isView(value) ? undefined : value,
    );
  } catch {
    return undefined;
  }
}

/** Checks each message that reaches the window for its source, rate, size and outer shape. */
export function createGate(
  origin: string,
): (event: MessageEvent, relay: Window | null | undefined) => Admission {
  // A page that is being resized reports at every frame.
  const isInRate = rateLimit(500, 150);
  return (event, relay) => {
    if (!relay || event.source !== relay || event.origin !== origin) return { kind: 'ignored' };
    if (!isInRate()) return { kind: 'abuse', cause: 'It sent too many messages.' };
    const relayed = event.data as RelayMessage;
    if (relayed.relay === 'loaded') return { kind: 'loaded' };
    const json = relayed.relay === 'message' ? asJson(relayed.data) : undefined;
    if (!json?.startsWith('{')) return { kind: 'ignored' };
    if (json.length > MAX_MESSAGE_CHARS)
      return { kind: 'abuse', cause: 'It sent a message of more than 4 MB.' };
    return { kind: 'message', message: JSON.parse(json) as JsonObject, byPerson: relayed.byPerson };
  };
}
