import { fitChatsToRights } from '../../backend/agent/losing-rights.ts';
import { AppError } from '../../backend/base/errors.ts';
import { plural } from '../../backend/base/plural.ts';
import { Config } from '../../backend/config/config.ts';
import { SYSTEM } from '../../backend/identity/access.ts';
import { openSecrets } from '../../backend/identity/secrets.ts';
import { actorOf } from '../../backend/identity/users.ts';
import { copyStore } from '../../backend/store/copy.ts';
import { listLeases } from '../../backend/store/leases.ts';
import { putOnShelf } from '../../backend/store/sealed.ts';
import { readSharedFiles } from '../../backend/store/shared-config.ts';
import { Store } from '../../backend/store/store.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

export async function migrate(options: OutputOptions & { to: string }): Promise<void> {
  refuseUnderAgent('migrate');
  const config = new Config({ ...process.env, DATABASE_URL: undefined });
  await using source = await Store.open(config);
  await using target = await Store.open(new Config({ ...process.env, DATABASE_URL: options.to }));
  const key = target.team?.key;
  if (!key) throw new AppError('BAD_REQUEST', '--to takes the address of a PostgreSQL database.');
  const secrets = openSecrets(config);
  const shelves = {
    config: readSharedFiles(config.paths.config),
    secrets: new Map<string, string | undefined>(),
  };
  for (const name of secrets.names()) shelves.secrets.set(name, await secrets.stored(name));

  const rows = await source.write(SYSTEM, async (from) => {
    if ((await listLeases(from.db, '')).some(({ live }) => live)) {
      throw new AppError(
        'CONFLICT',
        'GooseFactory is running. Quit it first, so that nothing is left behind.',
      );
    }
    return target.write(SYSTEM, async (to) => {
      const counts = await copyStore(from, to);
      for (const shelf of ['config', 'secrets'] as const) {
        for (const [name, text] of shelves[shelf]) await putOnShelf(to, key, { shelf, name }, text);
      }
      // A single user's keys could all use the shell. A team's cannot.
      for (const { id } of await to.db.selectFrom('users').select('id').execute()) {
        await fitChatsToRights(to, config.paths, await actorOf(to.db, id));
      }
      return counts;
    });
  });
  const total = Object.values(rows).reduce((sum, count) => sum + count, 0);
  const moved = [
    plural(total, 'row'),
    plural(shelves.secrets.size, 'secret'),
    plural(shelves.config.size, 'config file'),
  ];
  printResult(
    options,
    { rows, secrets: shelves.secrets.size, configFiles: shelves.config.size },
    `Copied ${moved.join(', ')} to ${target.place}.\nSet DATABASE_URL to use it. ${source.place} is as it was.`,
  );
}
