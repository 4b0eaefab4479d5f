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

export const RateLimit = z.object({ limit: z.number(), remaining: z.number(), resetAt: Timestamp });
export type RateLimit = z.infer<typeof RateLimit>;

export const ResponseMeta = z
  .object({
    requestId: z.string(),
    timestamp: Timestamp,
    pagination: Pagination.optional(),
    rateLimit: RateLimit.optional(),
  })
  .meta({ id: 'ResponseMeta' });

/** A date, or a time with its offset. */
export const Moment = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** The `sort` parameter of a list: a field, after `-` for descending. camelCase works too. */
export function sortBy(
  fields: readonly string[],
): z.ZodOptional<z.ZodEnum<Record<string, string>>> {
  const camel = (field: string): string =>
    field.replaceAll(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
  const names = new Set(fields.flatMap((field) => [field, camel(field)]));
  return z.enum([...names].flatMap((name) => [name, `-${name}`])).optional();
}
