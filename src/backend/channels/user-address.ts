import { invalid } from '../base/errors.ts';
import { requireReachable } from '../base/network/guard.ts';
import type { Config } from '../config/config.ts';
import { fetchForUsers, guardOf } from '../config/user-urls.ts';

/** Checks, when it is saved, an address that a person gave. Gives it in its plain form. */
export function receiverUrl(config: Config, field: string, given: string): string {
  const { href, username, password } = new URL(given);
  if (username || password) throw invalid(field, 'The address cannot hold a name or a password.');
  requireReachable(guardOf(config), field, href);
  return href;
}

/** Posts to such an address. A redirect is an answer, and is not followed. */
export function postToUser(
  config: Config,
  url: string | URL,
  init: RequestInit,
): Promise<Response> {
  return fetchForUsers(config)(url, { ...init, method: 'POST', redirect: 'manual' });
}
