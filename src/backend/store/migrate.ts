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

export const META_TABLE =
  'create table if not exists meta (key text primary key, value text not null)';

interface Migrating {
  reader: Db;
  writer: Db;
  /** Called under the write lock, for a store that has something to lose. */
  backUp(format: number): Promise<void>;
  /** Gives a statement in the database's own dialect. */
  translate?(statement: string): string[];
}

export function statementsUpTo(format: number): string[] {
  return MIGRATIONS.slice(0, checkFormat(format)).flat();
}

export function checkFormat(format: number): number {
  if (format <= FORMAT_VERSION) return format;
  throw new AppError(
    'CONFLICT',
    `it is in format ${format}, from a newer GooseFactory, and this one reads up to format ${FORMAT_VERSION}. Update GooseFactory`,
  );
}

async function formatOf(db: Db): Promise<number> {
  const row = await db
    .selectFrom('meta')
    .select('value')
    .where('key', '=', 'formatVersion')
    .executeTakeFirst();
  return checkFormat(Number(row?.value ?? 0));
}

/** The table `meta` must be there. */
export async function migrate(store: Migrating): Promise<void> {
  if ((await formatOf(store.reader)) === FORMAT_VERSION) return;
  await store.writer.transaction().execute(async (transaction) => {
    // Read again under the lock: another process may have got here first.
    const format = await formatOf(transaction);
    if (format > 0 && format < FORMAT_VERSION) await store.backUp(format);
    const statements = MIGRATIONS.slice(format).flat();
    for (const statement of statements.flatMap((each) => store.translate?.(each) ?? each)) {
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
