import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { isLoopback } from '../../backend/api/http/callers.ts';
import { startServer } from '../../backend/api/http/server.ts';
import { openBackend, startWorker } from '../../backend/backend.ts';
import { AppError, invalid } from '../../backend/base/errors.ts';
import { Authenticator } from '../../backend/identity/authenticator.ts';
import { localOwner } from '../../backend/identity/users.ts';
import type { Announcement } from '../../contracts/desktop.ts';
import { isUnderAgent, refuseUnderAgent } from '../agent-shell.ts';
import { openBrowser } from '../browser.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { stopRequested } from '../stopping.ts';

const MIN_SECRET_LENGTH = 32;

interface ServeOptions extends OutputOptions {
  host: string;
  port: number;
  tls: boolean;
  behindProxy?: boolean;
  open?: boolean;
  /** The desktop app is the parent. It sends its secret on stdin, and closes that when it ends. */
  desktop?: boolean;
}

async function hearDesktop(): Promise<{ secret: string; ended: Promise<unknown> }> {
  refuseUnderAgent('serve --desktop');
  const lines = createInterface({ input: process.stdin });
  const ended = once(lines, 'close');
  const [secret = ''] = (await Promise.race([once(lines, 'line'), ended])) as string[];
  if (secret.length >= MIN_SECRET_LENGTH) return { secret, ended };
  throw new AppError('BAD_REQUEST', 'The desktop app sent no secret on stdin.');
}

function describe({ url, fingerprint, openUrl }: Announcement): string {
  return [
    `GooseFactory is running at ${url}`,
    fingerprint && `Its certificate is self-signed, with the SHA-256 fingerprint\n  ${fingerprint}`,
    openUrl
      ? `This link signs one browser in:\n  ${openUrl}`
      : 'To sign in, make a key with: goosefactory keys create --role owner',
  ]
    .filter(Boolean)
    .join('\n');
}

export async function serve(options: ServeOptions): Promise<void> {
  const { host, port, tls, behindProxy = false } = options;
  if (!tls && !isLoopback(host) && !behindProxy) {
    const message = `--no-tls on ${host} would send keys in the clear. If a proxy in front ends TLS, add --behind-proxy.`;
    throw invalid('tls', message);
  }
  const stopped = stopRequested();
  const desktop = options.desktop ? await hearDesktop() : undefined;

  await using backend = await openBackend(process.env);
  backend.extensions.warmUp();
  const authenticator = await Authenticator.open(backend.store, desktop?.secret);
  await using server = await startServer(backend, authenticator, { host, port, tls, behindProxy });
  await using _worker = await startWorker(backend);

  const { url, fingerprint } = server;
  const signsIn = isLoopback(host) && !desktop && !isUnderAgent();
  const code = signsIn && (await authenticator.createSignInCode(await localOwner(backend.store)));
  const announcement = { url, fingerprint, openUrl: code ? `${url}/#code=${code}` : null };
  printResult(options, announcement, describe(announcement));
  if (options.open) openBrowser(announcement.openUrl ?? url);
  await Promise.race([stopped, desktop?.ended ?? stopped]);
}
