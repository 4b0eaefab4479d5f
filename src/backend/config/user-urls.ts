// On a team server, what a URL from a user may reach.
import type { Guard } from '../base/network/addresses.ts';
import type { Fetch } from '../base/network/fetch.ts';
import type { Config } from './config.ts';

export const ALLOW_PRIVATE_URLS = 'GOOSEFACTORY_ALLOW_PRIVATE_URLS';

/** Nothing for a single user, or where an admin allows every address. */
export function guardOf(config: Config): Guard | undefined {
  if (!config.env.DATABASE_URL || config.getFlag(ALLOW_PRIVATE_URLS)) return undefined;
  // A YAML list arrives as JSON.
  const list = config.get(ALLOW_PRIVATE_URLS)?.replace(/^\[(".*")\]$/, '$1') ?? '';
  return { allowed: list.split(/[\s,"]+/).filter((each) => !/^(|0|false|no|off)$/i.test(each)) };
}

/** The `fetch` for every URL that a user or a model gives. */
export function fetchForUsers(config: Config): Fetch {
  return async (url, init) => {
    const { guardedFetch } = await import('../base/network/guarded-fetch.ts');
    return guardedFetch(config.env, { guard: guardOf(config) })(url, init);
  };
}
