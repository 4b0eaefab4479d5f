import { createHash } from 'node:crypto';
import { app, session } from 'electron';
import * as z from 'zod';
import { RequestError } from '../../client/errors.ts';
import {
  Fingerprint,
  NewServer,
  type RemoteServer,
  type ServerCertificate,
} from '../../contracts/desktop.ts';
import { type Connection, connectTo } from '../backend/connection.ts';
import { WrongCertificateError } from '../backend/pinned-https.ts';
import { addPlace, type Place, removePlace } from '../places.ts';
import { SavedFile } from '../saved-file.ts';
import { pinCertificate } from '../security/certificate-pin.ts';
import { serveRenderer } from '../windows/renderer-files.ts';
import type { Windows } from '../windows/windows.ts';
import { fingerprintAt, originOf, unreachable } from './address.ts';
import { keep, KeptKey, reveal } from './keys.ts';

const Server = z.object({ url: z.url(), fingerprint: Fingerprint, key: KeptKey });
type Server = z.infer<typeof Server>;

const Saved = z.object({
  servers: z.array(Server).default([]),
  /** The server of the window that was used last, which the next start opens. */
  latest: z.string().nullable().default(null),
});

/** Follows a backend's queue. Returns the way to stop. */
type Follow = (place: Place) => () => void;

function explain(url: string, error: unknown): Error {
  const { host } = new URL(url);
  if (error instanceof RequestError) return new Error(`${host} refused: ${error.message}`);
  if (!(error instanceof WrongCertificateError)) return unreachable(url, error);
  return new Error(
    `${host} shows another certificate than the one you confirmed, so nothing is sent.`,
  );
}

/** It reads the pin and the key at each use, so it follows a server that is confirmed anew. */
function connectToServer(url: string, read: () => Server | undefined): Connection {
  const connection = connectTo({
    get fingerprint() {
      return read()?.fingerprint;
    },
    async endpoint() {
      const server = read();
      if (!server) throw new Error('it is no longer among your backends');
      return { url, fingerprint: server.fingerprint, secret: reveal(server.key) };
    },
  });
  return {
    ...connection,
    accessForWindow: () =>
      connection.accessForWindow().catch((error: unknown) => Promise.reject(explain(url, error))),
  };
}

function sessionFor(url: string): Electron.Session {
  const name = createHash('sha256').update(url).digest('hex').slice(0, 16);
  return session.fromPartition(`persist:server-${name}`);
}

/** The backends on other machines. Each has its own windows, storage and pin. */
export class RemoteServers {
  readonly #file = new SavedFile('servers.json', Saved);
  readonly #opened = new Map<string, { place: Place; stop(): void }>();
  readonly #windows: Windows;
  readonly #follow: Follow;

  constructor(windows: Windows, follow: Follow) {
    this.#windows = windows;
    this.#follow = follow;
    app.on('before-quit', () => this.#noteLatest());
    app.on('browser-window-focus', () => setImmediate(() => this.#noteLatest()));
  }

  /** Where the first window opens, if that is not on this computer. */
  get latestPlace(): Place | undefined {
    const { latest } = this.#file.value;
    return latest && this.#find(latest) ? this.#placeOf(latest) : undefined;
  }

  list(): RemoteServer[] {
    return this.#file.value.servers.map(({ url, fingerprint }) => ({ url, fingerprint }));
  }

  async inspect(address: string): Promise<ServerCertificate> {
    const url = originOf(address);
    const fingerprint = await fingerprintAt(url);
    return { url, fingerprint, pinned: this.#find(url)?.fingerprint ?? null };
  }

  /** Only a server that shows the confirmed certificate is sent the key, and kept. */
  async add(wanted: unknown): Promise<void> {
    const { url: address, fingerprint, apiKey } = NewServer.parse(wanted);
    const url = originOf(address);
    const key = apiKey ? keep(apiKey) : this.#find(url)?.key;
    if (!key) throw new Error('Give an API key of that backend.');
    const server = { url, fingerprint, key };
    await connectToServer(url, () => server).accessForWindow();
    this.#file.change({ servers: [...this.#others(url), server] });
    this.open(url);
  }

  open(url: string): void {
    if (!this.#find(url)) throw new Error(`${url} is not among your backends.`);
    this.#windows.reveal(this.#placeOf(url));
  }

  async forget(url: string): Promise<void> {
    if (!this.#find(url)) return;
    this.#file.change({ servers: this.#others(url) });
    const opened = this.#opened.get(url);
    if (opened) {
      this.#opened.delete(url);
      opened.stop();
      this.#windows.leave(opened.place);
      removePlace(opened.place);
    }
    await sessionFor(url).clearStorageData();
  }

  #find(url: string): Server | undefined {
    return this.#file.value.servers.find((server) => server.url === url);
  }

  #others(url: string): Server[] {
    return this.#file.value.servers.filter((server) => server.url !== url);
  }

  #noteLatest(): void {
    const latest = this.#windows.latestPlace.server;
    try {
      if (latest !== this.#file.value.latest) this.#file.change({ latest });
    } catch (error) {
      console.error('The server that was used last could not be saved.', error);
    }
  }

  #placeOf(url: string): Place {
    const opened = this.#opened.get(url);
    if (opened) return opened.place;
    const connection = connectToServer(url, () => this.#find(url));
    const place = addPlace({ server: url, session: sessionFor(url), connection });
    pinCertificate(place.session, new URL(url).hostname, () => this.#find(url)?.fingerprint);
    serveRenderer(place);
    this.#opened.set(url, { place, stop: this.#follow(place) });
    return place;
  }
}
