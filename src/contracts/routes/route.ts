import type * as z from 'zod';
import type { Scope } from '../identity.ts';

interface Operation {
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
}

/** A scope, any one of several, or no more than being signed in. The service may ask for more. */
export type Need = Scope | readonly Scope[] | 'a credential';

/**
 * One REST operation. Its key in a route table is its `operationId`. Each says what it `needs`, or
 * that it `signsIn`: it is open to anyone, and any credential is in its body.
 */
export type Route = Operation &
  ({ needs: Need; signsIn?: undefined } | { signsIn: true; needs?: undefined });

export type RouteTable = Record<string, Route>;
