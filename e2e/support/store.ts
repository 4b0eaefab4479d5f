import { onTestFinished } from 'vitest';
import { localOwner } from '../../src/backend/identity/users.ts';
import { Store } from '../../src/backend/store/store.ts';
import { scratch } from './mcp/rig.ts';
import { databaseEnv } from './postgres.ts';

export const newPlace = (env = databaseEnv()) => ({ env, paths: { data: scratch() } });

/** A real store that is closed after the test. Two in one place are as two processes. */
export async function openStore(place = newPlace()) {
  const store = await Store.open(place);
  onTestFinished(() => store[Symbol.asyncDispose]());
  const owner = await localOwner(store);
  return { place, store, owner, write: (work) => store.write(owner, work) };
}
