import { Config } from '../../backend/config/config.ts';
import { createActorKey } from '../../backend/identity/credentials.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { Store } from '../../backend/store/store.ts';
import type { Role } from '../../contracts/identity.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

export async function create(
  options: OutputOptions & { role: Role; name?: string },
): Promise<void> {
  refuseUnderAgent('keys create');
  await using store = await Store.open(new Config(process.env));
  const wanted = { role: options.role, name: options.name?.trim() || undefined };
  const key = await createActorKey(store, await localOwner(store), wanted);
  printResult(options, key, key.api_key);
  if (!options.json) printNote(`It is not shown again. Its scopes: ${key.scopes.join(', ')}`);
}
