import { sql } from 'kysely';
import { AppError } from '../base/errors.ts';
import { foundation } from './migrations/001-foundation.ts';
import { factory } from './migrations/002-factory.ts';
import { learning } from './migrations/003-learning.ts';
import { acceptance } from './migrations/004-acceptance.ts';
import { agent } from './migrations/005-agent.ts';
import { recipes } from './migrations/006-recipes.ts';
import { reviews } from './migrations/007-reviews.ts';
import type { Db } from './schema.ts';

/** A store's format version is how many of these it has had. A released one never changes. */
const MIGRATIONS: string[][] = [foundation, factory, learning, acceptance, agent, recipes, reviews];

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

export async function migrate(db: Db): Promise<void> {
  await sql`create table if not exists meta (key text primary key, value text not null)`.execute(
    db,
  );
  if ((await versionOf(db)) === FORMAT_VERSION) return;
  await db.transaction().execute(async (transaction) => {
    // Read again under the lock: another process may have got here first.
    for (const statement of MIGRATIONS.slice(await versionOf(transaction)).flat()) {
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
