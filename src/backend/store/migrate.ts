import { sql } from 'kysely';
import { AppError } from '../base/errors.ts';
import { foundation } from './migrations/001-foundation.ts';
import { factory } from './migrations/002-factory.ts';
import { learning } from './migrations/003-learning.ts';
import { acceptance } from './migrations/004-acceptance.ts';
import { agent } from './migrations/005-agent.ts';
import { recipes } from './migrations/006-recipes.ts';
import { reviews } from './migrations/007-reviews.ts';
import { team } from './migrations/008-team.ts';
import { people } from './migrations/009-people.ts';
import { channels } from './migrations/010-channels.ts';
import { signal } from './migrations/011-signal.ts';
import type { Db } from './schema.ts';

/** A store's format version is how many of these it has had. A released one never changes. */
const MIGRATIONS: string[][] = [
  foundation,
  factory,
  learning,
  acceptance,
  agent,
  recipes,
  reviews,
  team,
  people,
  channels,
  signal,
];

export const FORMAT_VERSION: number = MIGRATIONS.length;

async function versionOf(db: Db): Promise<number> {
  const row = await db
    .selectFrom('meta')
    .select('value')
    .where('key', '=', 'formatVersion')
    .executeTakeFirst();
  const version = Number(row?.value ?? 0);
  if (version <= FORMAT_VERSION) return version;
  throw new AppError(
    'CONFLICT',
    `it is in format ${version}, from a newer GooseFactory, and this one reads up to format ${FORMAT_VERSION}. Update GooseFactory`,
  );
}

/** The table `meta` must be there. `translate` gives a statement in the database's own dialect. */
export async function migrate(
  reader: Db,
  writer: Db,
  translate: (statement: string) => string[] = (statement) => [statement],
): Promise<void> {
  if ((await versionOf(reader)) === FORMAT_VERSION) return;
  await writer.transaction().execute(async (transaction) => {
    // Read again under the lock: another process may have got here first.
    for (const statement of MIGRATIONS.slice(await versionOf(transaction))
      .flat()
      .flatMap(translate)) {
      await sql.raw(statement).execute(transaction);
    }
    const value = String(FORMAT_VERSION);
    await transaction
      .insertInto('meta')
      .values({ key: 'formatVersion', value })
      .onConflict((conflict) => conflict.column('key').doUpdateSet({ value }))
      .execute();
  });
}
