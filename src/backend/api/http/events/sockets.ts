import { STATUS_CODES } from 'node:http';
import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import type { LivePayloads } from '../../../../contracts/events.ts';
import type { Authenticator } from '../../../identity/authenticator.ts';
import type { Services } from '../../services.ts';
import { ACP_PATH } from '../callers.ts';
import type { CallerCheck } from '../callers.ts';
import { chatChannel, CONFIG_CHANNEL } from './channels.ts';
import { Subscriber } from './subscriber.ts';

const MAX_MESSAGE_BYTES = 64 * 1024;

export function refuseUpgrade(stream: Duplex, status: number): void {
  stream.on('error', () => stream.destroy());
  stream.end(
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`,
  );
}

function feed(services: Services, subscribers: ReadonlySet<Subscriber>): DisposableStack {
  const { store, live, config, extensions, permissions } = services;
  const changed = (subject: LivePayloads['config.changed']['subject']) => (): void => {
    const signal = { type: 'config.changed', data: { subject } } as const;
    subscribers.forEach((subscriber) => subscriber.signal(CONFIG_CHANNEL, signal));
  };
  const listening = new DisposableStack();
  listening.defer(store.events.on((event) => subscribers.forEach((each) => each.hear(event))));
  listening.defer(
    live.on((signal) => {
      const channel = chatChannel(signal.data.chatId);
      subscribers.forEach((subscriber) => subscriber.signal(channel, signal));
    }),
  );
  listening.defer(config.onChange(changed('settings')));
  listening.defer(extensions.onChange(changed('extensions')));
  listening.defer(permissions.changed.on(changed('permissions')));
  return listening;
}

/** Serves `/v1/ws`, and hands on `/acp`. */
export function acceptSockets(
  server: Server,
  services: Services,
  authenticator: Authenticator,
  checkCaller: CallerCheck,
  upgradeAcp: (request: IncomingMessage, stream: Duplex, head: Buffer) => void,
): Disposable {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const subscribers = new Set<Subscriber>();

  server.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    const url = URL.parse(request.url ?? '', 'http://localhost');
    if (url?.pathname !== '/v1/ws' && url?.pathname !== ACP_PATH) return refuseUpgrade(stream, 404);
    try {
      checkCaller(request.headers, url.pathname);
    } catch {
      return refuseUpgrade(stream, 403);
    }
    if (url.pathname === ACP_PATH) return upgradeAcp(request, stream, head);
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const signIn = authenticator.authenticate(url.searchParams.get('token') ?? undefined);
      const subscriber = new Subscriber(socket, services, signIn);
      subscribers.add(subscriber);
      socket.on('close', () => subscribers.delete(subscriber));
      // `ws` has sent the client the reason already.
      socket.on('error', () => subscribers.delete(subscriber));
    });
  });

  const held = feed(services, subscribers);
  held.defer(() => sockets.clients.forEach((socket) => socket.terminate()));
  return held;
}
