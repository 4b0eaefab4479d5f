// The check sits between resolving a name and connecting, so it sees the address that is used.
import { lookup } from 'node:dns/promises';
import type { Agent } from 'node:http';
import { isIP } from 'node:net';
import type { LookupFunction } from 'node:net';
import { AppError } from '../errors.ts';
import { mayReach } from './addresses.ts';
import type { Guard } from './addresses.ts';

export type Resolver = (host: string) => Promise<string[]>;

export class PrivateAddressError extends AppError {
  constructor(host: string, field?: string) {
    super(
      'VALIDATION_ERROR',
      `${host} is a private address, which this server does not reach for users. An admin can allow it in GOOSEFACTORY_ALLOW_PRIVATE_URLS.`,
      { field },
    );
  }
}

const resolveByDns: Resolver = async (host) =>
  (await lookup(host, { all: true })).map(({ address }) => address);

function guardedLookup(guard: Guard, port: number, resolve: Resolver): LookupFunction {
  const allowedOf = async (host: string): Promise<{ address: string; family: number }[]> => {
    const allowed = (await resolve(host)).filter((address) =>
      mayReach(guard, { host, port, address }),
    );
    if (allowed.length === 0) throw new PrivateAddressError(host);
    return allowed.map((address) => ({ address, family: isIP(address) }));
  };
  return (host, { all }, done) =>
    void allowedOf(host).then(
      (found) => (all ? done(null, found) : done(null, found[0]?.address ?? '', found[0]?.family)),
      (error: Error) => done(error, ''),
    );
}

/** Makes every connection of the agent pass the guard. The agent must use no proxy. */
export function guardAgent(agent: Agent, guard: Guard, resolve: Resolver = resolveByDns): void {
  const connect = agent.createConnection.bind(agent);
  agent.createConnection = (options, done) => {
    const [host, port] = [options.host ?? 'localhost', Number(options.port)];
    // Node looks up no literal address.
    if (options.socketPath || (isIP(host) && !mayReach(guard, { host, port, address: host }))) {
      done?.(new PrivateAddressError(options.socketPath ?? host), undefined as never);
      return undefined;
    }
    return connect({ ...options, lookup: guardedLookup(guard, port, resolve) }, done);
  };
}

/** Refuses at once, when it is saved, a URL that could never be reached. It resolves no name. */
export function requireReachable(guard: Guard | undefined, field: string, given: string): void {
  const url = new URL(given);
  const host = url.hostname.replaceAll(/[[\]]/g, '');
  const address = /(^|\.)localhost\.?$/.test(host) ? '127.0.0.1' : host;
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  if (guard && isIP(address) && !mayReach(guard, { host, port, address })) {
    throw new PrivateAddressError(host, field);
  }
}
