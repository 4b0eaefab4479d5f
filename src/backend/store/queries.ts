import { sql } from 'kysely';
import type { Expression, RawBuilder, SelectQueryBuilder, SqlBool } from 'kysely';
import type { Page, PageQuery } from '../../contracts/common.ts';
import type { Engine } from './engine.ts';
import type { Database } from './schema.ts';

/** The message index is made of trigrams. */
const MIN_INDEXED_LENGTH = 3;

export async function readPage<Table extends keyof Database, Row>(
  query: SelectQueryBuilder<Database, Table, Row>,
  { page, limit }: PageQuery,
): Promise<Page<Row>> {
  const counting = query
    .clearSelect()
    .clearOrderBy()
    .select(sql<number>`count(*)`.as('total'));
  const { total } = (await counting.executeTakeFirstOrThrow()) as { total: number };
  const items = await query
    .limit(limit)
    .offset((page - 1) * limit)
    .execute();
  const totalPages = Math.ceil(total / limit);
  return {
    items: items as Row[],
    pagination: { page, limit, total, totalPages, hasNext: page < totalPages, hasPrev: page > 1 },
  };
}

/** The text is taken literally, `%` and `_` too. */
export function contains(
  column: string,
  text: string,
  isAnyScript: boolean = /\P{ASCII}/u.test(text),
): Expression<SqlBool> {
  const pattern = `%${text.replaceAll(/[\\%_]/g, String.raw`\$&`)}%`;
  const lower = sql.raw(isAnyScript ? 'lower_any' : 'lower');
  return sql`${lower}(${sql.ref(column)}) like ${pattern.toLowerCase()} escape '\\'`;
}

/** Whether a row of `messages` has this word in it. */
export function messageMentions(engine: Engine['kind'], word: string): Expression<SqlBool> {
  if (engine === 'postgres') return contains('searchText', word, true);
  if (Array.from(word).length < MIN_INDEXED_LENGTH) return contains('searchText', word);
  const phrase = `"${word.replaceAll('"', '""').replaceAll('\0', ' ')}"`;
  return sql`messages.serial in
    (select rowid from message_search where message_search match ${phrase})`;
}

/** The ids of the chats that have a message with this word in it. */
export function chatsMentioning(engine: Engine['kind'], word: string): RawBuilder<string> {
  return sql`(select "chatId" from messages where ${messageMentions(engine, word)})`;
}

/** `sort` is a list's parameter, which its schema has checked. `columns` names those that differ. */
export function sortedBy<Table extends keyof Database, Row>(
  query: SelectQueryBuilder<Database, Table, Row>,
  sort = '-created_at',
  columns: Record<string, string> = {},
): SelectQueryBuilder<Database, Table, Row> {
  const field = sort
    .replace('-', '')
    .replaceAll(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
  const direction = sort.startsWith('-') ? 'desc' : 'asc';
  const column = sql.ref(columns[field] ?? field);
  const isWords = field === 'name' || field === 'title';
  return query
    .orderBy(isWords ? sql`lower(${column})` : column, direction)
    .orderBy(sql.ref(columns.id ?? 'id'), direction);
}
