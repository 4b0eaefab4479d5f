import * as z from 'zod';

export const Id = z.string().min(1).max(200);
export const Timestamp = z.iso.datetime();
export const JsonObject = z.record(z.string(), z.unknown());
export type JsonObject = z.infer<typeof JsonObject>;

export const PageQuery = z.object({
  page: z.coerce.number().int().min(1).max(1_000_000).default(1),
  limit: z.coerce.number().int().min(1).max(100).default(20),
});
export type PageQuery = z.infer<typeof PageQuery>;

export const Pagination = z
  .object({
    page: z.number(),
    limit: z.number(),
    total: z.number(),
    totalPages: z.number(),
    hasNext: z.boolean(),
    hasPrev: z.boolean(),
  })
  .meta({ id: 'Pagination' });
export type Pagination = z.infer<typeof Pagination>;

export interface Page<Item> {
  items: Item[];
  pagination: Pagination;
}

export const ResponseMeta = z
  .object({ requestId: z.string(), timestamp: Timestamp, pagination: Pagination.optional() })
  .meta({ id: 'ResponseMeta' });
