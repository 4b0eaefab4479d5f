// Which names and pages may reach the server, whatever credential they bring.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { DESKTOP_ORIGIN } from '../../../contracts/desktop.ts';
import { AppError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';

const ALLOWED_HOSTS = 'GOOSEFACTORY_ALLOWED_HOSTS';

export const ACP_PATH = '/acp';

export interface Exposure {
  host: string;
  behindProxy: boolean;
  /** Other pages that may use `/acp`. */
  acpOrigins?: string[];
}

/** Throws FORBIDDEN for a request that may not be served. */
export type CallerCheck = (headers: IncomingHttpHeaders, path: string) => void;

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

export function callerCheck(
  { env }: Config,
  { host, behindProxy, acpOrigins }: Exposure,
): CallerCheck {
  const names = ['localhost', host, ...(env[ALLOWED_HOSTS]?.split(',') ?? [])];
  const publicHost = URL.parse(env.GOOSEFACTORY_PUBLIC_URL ?? '')?.hostname;
  if (publicHost) names.push(publicHost);
  if (!isLoopback(host)) names.push(hostname());
  const allowed = new Set(names.map((name) => name.trim().toLowerCase()));

  // A page can point a name of its own at this machine. It cannot do that with an address.
  const isOurName = (authority: string): boolean => {
    const name = URL.parse(`http://${authority}`)?.hostname.replaceAll(/^\[|\]$/g, '');
    return name !== undefined && (behindProxy || isIP(name) !== 0 || allowed.has(name));
  };

  return ({ host: authority = '', origin, 'x-forwarded-host': forwarded }, path) => {
    if (!isOurName(authority)) {
      const message = `This server does not answer to the name ${authority}. List it in ${ALLOWED_HOSTS}.`;
      throw new AppError('FORBIDDEN', message);
    }
    if (origin === undefined || origin === DESKTOP_ORIGIN) return;
    if (path === ACP_PATH && acpOrigins?.includes(origin)) return;
    const asked = behindProxy && typeof forwarded === 'string' ? forwarded : authority;
    if (URL.parse(origin)?.host === asked.toLowerCase()) return;
    throw new AppError('FORBIDDEN', `Pages from ${origin} may not use this server.`);
  };
}
