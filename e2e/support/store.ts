import { onTestFinished } from 'vitest';
import { localOwner } from '../../src/backend/identity/users.ts';
import { Store } from '../../src/backend/store/store.ts';
import { scratch } from './mcp/rig.ts';

/** A real store that is closed after the test. Two on one folder are as two processes. */
export async function openStore(folder = scratch()) {
  const store = await Store.open(folder);
  onTestFinished(() => store[Symbol.asyncDispose]());
  const owner = await localOwner(store);
  return { folder, store, owner, write: (work) => store.write(owner, work) };
}
