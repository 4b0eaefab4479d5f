import { useEffect, useEffectEvent } from 'react';
import { failedWith, messageOf } from '../../client/errors.ts';
import { EventStream, type Subscriber } from '../../client/event-stream.ts';
import type { ServerEvent } from '../../contracts/events.ts';
import { createStore } from '../lib/store.ts';
import { credentials } from './session.ts';

export const isOffline = createStore(false);
/** Why the desktop could not start its backend, when it could not. */
export const offlineCause = createStore<string | null>(null);

let stream: EventStream | undefined;

/** Returns the way to stop. The socket opens on first use, which is after sign-in. */
export function subscribe(channel: string, subscriber: Subscriber): () => void {
  stream ??= new EventStream({
    credentials,
    openSocket: (url) => new WebSocket(url),
    onStatus(status, cause) {
      isOffline.set(status === 'offline');
      offlineCause.set(failedWith(cause, 'SERVICE_UNAVAILABLE') ? messageOf(cause) : null);
    },
  });
  return stream.subscribe(channel, subscriber);
}

export function useEvents(channel: string, listener: (event: ServerEvent) => void): void {
  const onEvent = useEffectEvent(listener);
  useEffect(() => subscribe(channel, { onEvent: (event) => onEvent(event) }), [channel]);
}
