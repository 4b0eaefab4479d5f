import type * as z from 'zod';

/** One REST operation. Its key in a route table is its `operationId`. */
export interface Route {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** With `:name` for each path parameter. */
  path: string;
  summary: string;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** The body is `multipart/form-data`. */
  isForm?: true;
  /** The body may hold a whole description or asset. */
  isLarge?: true;
  /** The reply is never stored, not even for an `Idempotency-Key`. */
  givesSecret?: true;
  /** The reply's `data`. With none of `data`, `page` and `download`, the reply is 204. */
  data?: z.ZodType;
  /** One item of a paged list. */
  page?: z.ZodType;
  /** The reply is a file, with no envelope. */
  download?: true;
  status?: 201;
  /** The credential is in the body, not in a header. */
  signsIn?: true;
}

export type RouteTable = Record<string, Route>;
