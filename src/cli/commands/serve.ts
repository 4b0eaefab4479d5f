import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { isLoopback } from '../../backend/api/http/callers.ts';
import { readCertificate } from '../../backend/api/http/certificate.ts';
import type { Certificate } from '../../backend/api/http/certificate.ts';
import { startServer } from '../../backend/api/http/server.ts';
import { openBackend, startWorker } from '../../backend/backend.ts';
import { AppError, invalid } from '../../backend/base/errors.ts';
import { rememberSecret } from '../../backend/base/redaction.ts';
import { Authenticator } from '../../backend/identity/authenticator.ts';
import { localOwner } from '../../backend/identity/users.ts';
import type { Announcement } from '../../contracts/desktop.ts';
import { acpSetupOf } from '../acp-options.ts';
import type { AcpFlags } from '../acp-options.ts';
import { isUnderAgent, refuseUnderAgent } from '../agent-shell.ts';
import { openBrowser } from '../browser.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { drain, stopRequested } from '../stopping.ts';
import type { DrainOptions } from '../stopping.ts';

const MIN_SECRET_LENGTH = 32;

interface ServeOptions extends OutputOptions, AcpFlags, DrainOptions {
  host: string;
  port: number;
  tls: boolean;
  tlsCertPath?: string;
  tlsKeyPath?: string;
  behindProxy?: boolean;
  allowedOrigin?: string[];
  dangerouslyUnauthenticated?: boolean;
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

let secretKey: string | undefined;

/** Out of the environment, it reaches no child process, and no extension's `env_keys` either. */
function takeSecretKey(): string | undefined {
  secretKey ??= process.env.GOOSE_SERVER__SECRET_KEY?.trim() || undefined;
  delete process.env.GOOSE_SERVER__SECRET_KEY;
  if (!secretKey) return undefined;
  refuseUnderAgent('serve, with a secret key,');
  rememberSecret(secretKey);
  return secretKey;
}

function certificateOf({ tls, tlsCertPath, tlsKeyPath }: ServeOptions): Certificate | undefined {
  if (tlsCertPath === undefined && tlsKeyPath === undefined) return undefined;
  if (tls && tlsCertPath && tlsKeyPath) return readCertificate(tlsCertPath, tlsKeyPath);
  throw invalid('tls', '--tls-cert-path and --tls-key-path go together, and not with --no-tls.');
}

function describe({ url, fingerprint, openUrl }: Announcement): string {
  return [
    `GooseFactory is running at ${url}`,
    fingerprint && `Its certificate has the SHA-256 fingerprint\n  ${fingerprint}`,
    openUrl
      ? `This link signs one browser in:\n  ${openUrl}`
      : 'The first owner is made with: goosefactory users owner EMAIL',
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
  if (options.dangerouslyUnauthenticated) {
    const message = 'Every request needs a credential. Set GOOSE_SERVER__SECRET_KEY instead.';
    throw invalid('dangerouslyUnauthenticated', message);
  }
  const access = {
    secretKey: takeSecretKey(),
    certificate: certificateOf(options),
    acpOrigins: options.allowedOrigin,
  };
  const stopped = stopRequested();
  const desktop = options.desktop ? await hearDesktop() : undefined;

  await using backend = await openBackend(process.env);
  backend.extensions.warmUp();
  const authenticator = await Authenticator.open(backend.store, desktop?.secret);
  await using server = await startServer(backend, authenticator, {
    ...access,
    host,
    port,
    tls,
    behindProxy,
    acpSetup: await acpSetupOf(backend.config, options),
  });
  await using worker = await startWorker(backend);

  const { url, fingerprint } = server;
  // Behind a team's proxy, this line goes to a log that others read.
  const isShared = behindProxy && backend.store.team !== undefined;
  const signsIn = isLoopback(host) && !isShared && !desktop && !isUnderAgent();
  const code = signsIn && (await authenticator.createSignInCode(await localOwner(backend.store)));
  const announcement = { url, fingerprint, openUrl: code ? `${url}/#code=${code}` : null };
  printResult(options, announcement, describe(announcement));
  if (options.open) openBrowser(announcement.openUrl ?? url);
  await Promise.race([stopped, desktop?.ended ?? stopped]);
  await drain([server, worker], options, backend.store.team !== undefined);
}
