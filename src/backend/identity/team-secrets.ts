import { inBackground } from '../base/log.ts';
import type { Config } from '../config/config.ts';
import { putOnShelf, readShelf, SHELF_CHANGED } from '../store/sealed.ts';
import type { Store } from '../store/store.ts';
import type { TeamKey } from '../store/team-key.ts';
import { SYSTEM } from './access.ts';
import { hide, inEnvironment, openSecrets } from './secrets.ts';
import type { Secrets } from './secrets.ts';

/** A team's are in its database, encrypted. A single user's are in the keychain or a file. */
export async function secretsOf(config: Config, store: Store): Promise<Secrets> {
  return store.team ? openTeamSecrets(config, store, store.team.key) : openSecrets(config);
}

async function openTeamSecrets(config: Config, store: Store, key: TeamKey): Promise<Secrets> {
  let names = new Set<string>();
  async function readNames(): Promise<void> {
    const rows = await store.db
      .selectFrom('sealed')
      .select('name')
      .where('shelf', '=', 'secrets')
      .execute();
    names = new Set(rows.map(({ name }) => name));
  }
  store.events.on(({ type, entityId }) => {
    if (type === SHELF_CHANGED && entityId === 'secrets')
      inBackground('Listing secrets', readNames());
  });
  await readNames();

  function hidden(name: string, value: string | undefined): string | undefined {
    if (value !== undefined) hide(name, value);
    return value;
  }
  async function put(name: string, value?: string): Promise<void> {
    await store.write(SYSTEM, (tx) =>
      putOnShelf(tx, key, { shelf: 'secrets', name }, hidden(name, value)),
    );
    await readNames();
  }
  const stored = async (name: string): Promise<string | undefined> =>
    hidden(name, (await readShelf(store.db, key, 'secrets', name)).get(name));
  return {
    stored,
    get: async (name) => hidden(name, inEnvironment(config, name)) ?? stored(name),
    sourceOf(name) {
      if (inEnvironment(config, name) !== undefined) return 'environment';
      return names.has(name) ? 'database' : undefined;
    },
    names: () => [...names],
    set: put,
    delete: (name) => put(name),
    location: async () => ({ kind: 'database' }),
  };
}
