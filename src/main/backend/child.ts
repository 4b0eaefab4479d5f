import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline';
import { Announcement, Fingerprint } from '../../contracts/desktop.ts';

export const BACKEND_HOST = '127.0.0.1';

const KEPT_ERROR_CHARACTERS = 600;
const STOP_WITHIN_MS = 5000;
const DRAIN_WITHIN_MS = 500;

export type Command = [program: string, ...args: string[]];

export interface Endpoint {
  url: string;
  /** SHA-256, as Node's `fingerprint256` writes it. */
  fingerprint: string;
  secret: string;
}

export interface BackendChild {
  /** Rejects with the cause if the child ends first, or announces what cannot be pinned. */
  endpoint: Promise<Endpoint>;
  ended: Promise<void>;
  stop(): Promise<void>;
}

const Pinnable = Announcement.pick({ url: true }).extend({ fingerprint: Fingerprint });

function readAnnouncement(line: string): Omit<Endpoint, 'secret'> | undefined {
  try {
    const { url, fingerprint } = Pinnable.parse(JSON.parse(line));
    const { protocol, hostname, origin } = new URL(url);
    if (protocol !== 'https:' || hostname !== BACKEND_HOST) return undefined;
    return { url: origin, fingerprint };
  } catch {
    return undefined;
  }
}

/** One run of the backend. It reads its secret from stdin, and exits when that closes. */
export function spawnBackend([program, ...args]: Command): BackendChild {
  const secret = randomBytes(32).toString('base64url');
  const child = spawn(program, args, { windowsHide: true });
  // A broken pipe means that the child has ended, which is reported below.
  child.stdin.on('error', () => {});
  child.stdin.write(`${secret}\n`);

  let lastWords = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    process.stderr.write(text);
    lastWords = (lastWords + text).slice(-KEPT_ERROR_CHARACTERS);
  });

  const ending = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.once('exit', (code, signal) => {
      const report = (): void =>
        resolve(lastWords.trim() || `it ended with ${signal ?? `status ${code}`}.`);
      child.once('close', report);
      // A grandchild that holds the pipes open would put `close` off for good.
      setTimeout(report, DRAIN_WITHIN_MS).unref();
    });
  });

  async function stop(): Promise<void> {
    child.stdin.end();
    const timer = setTimeout(() => child.kill('SIGKILL'), STOP_WITHIN_MS);
    await ending;
    clearTimeout(timer);
  }

  const endpoint = new Promise<Endpoint>((resolve, reject) => {
    const fail = (cause: string): void =>
      reject(new Error(`The backend could not start: ${cause}`));
    void ending.then(fail);
    createInterface({ input: child.stdout }).once('line', (line) => {
      const announced = readAnnouncement(line);
      if (announced) return resolve({ ...announced, secret });
      fail(`it announced no HTTPS address on ${BACKEND_HOST} with a certificate's fingerprint.`);
      void stop();
    });
  });

  return { endpoint, ended: ending.then(() => {}), stop };
}
