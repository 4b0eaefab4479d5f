import type { DeployTarget } from '../../../contracts/stage.ts';
import { publicUrlOf, savedPort } from '../../store/meta.ts';
import type { Store } from '../../store/store.ts';

export const SERVER_ROUTE = '/servers/:name/:target/mcp';

export function gatewayPort(store: Store): Promise<number> {
  return savedPort(store, 'gatewayPort');
}

/** It stays the same through restarts and new versions. */
export async function serverUrl(store: Store, slug: string, target: DeployTarget): Promise<string> {
  const origin = (await publicUrlOf(store.db)) ?? `http://127.0.0.1:${await gatewayPort(store)}`;
  return `${origin}/servers/${slug}/${target}/mcp`;
}
