import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { productRoot } from '../../base/product.ts';
import type { Config } from '../../config/config.ts';
import { guardOf } from '../../config/user-urls.ts';

/**
 * The variables of a built server that calls its real API, whose address a user gave. One that is
 * in `API_BASE_URL` came from an admin or from us, so it is allowed.
 */
export function guarded(config: Config, variables: Record<string, string>): Record<string, string> {
  const guard = guardOf(config);
  if (!guard) return variables;
  const own = URL.parse(variables.API_BASE_URL ?? '')?.host;
  const preload = pathToFileURL(join(productRoot(), 'dist', 'cli', 'guard.js'));
  return {
    ...variables,
    NODE_OPTIONS: `--import=${preload.href}`,
    NODE_USE_ENV_PROXY: '0',
    GOOSEFACTORY_GUARD: JSON.stringify({ allowed: [...guard.allowed, ...(own ? [own] : [])] }),
  };
}
