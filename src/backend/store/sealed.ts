// Text that a team's database holds encrypted: its secrets, and its config files.
import type { Db } from './schema.ts';
import type { TeamKey } from './team-key.ts';
import type { Transaction } from './transaction.ts';

export type Shelf = 'secrets' | 'config';

export const SHELF_CHANGED = 'shelf.changed';

export async function readShelf(
  db: Db,
  key: TeamKey,
  shelf: Shelf,
  only?: string,
): Promise<Map<string, string>> {
  const rows = await db
    .selectFrom('sealed')
    .selectAll()
    .where((where) => where.and({ shelf, name: only }))
    .execute();
  return new Map(rows.map(({ name, value }) => [name, key.unseal(`${shelf}/${name}`, value)]));
}

/** Undefined removes it. */
export async function putOnShelf(
  tx: Transaction,
  key: TeamKey,
  { shelf, name }: { shelf: Shelf; name: string },
  text: string | undefined,
): Promise<void> {
  await tx.db
    .deleteFrom('sealed')
    .where((where) => where.and({ shelf, name }))
    .execute();
  if (text !== undefined) {
    const value = key.seal(`${shelf}/${name}`, text);
    await tx.db.insertInto('sealed').values({ shelf, name, value }).execute();
  }
  await tx.emit({ type: SHELF_CHANGED, entityType: 'shelf', entityId: shelf, audit: false });
}
