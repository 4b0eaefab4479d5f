import type { Page, Pagination } from '../contracts/common.ts';

/** The `data` in the envelope of a generated call's reply. */
export async function dataOf<Data>(reply: Promise<{ data: { data: Data } }>): Promise<Data> {
  return (await reply).data.data;
}

export async function pageOf<Item>(
  reply: Promise<{ data: { data: Item[]; meta: { pagination?: Pagination } } }>,
): Promise<Page<Item>> {
  const { data, meta } = (await reply).data;
  if (!meta.pagination) throw new Error('The server sent a list without its pagination.');
  return { items: data, pagination: meta.pagination };
}
