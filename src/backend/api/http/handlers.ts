import type * as z from 'zod';
import type { Page } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Route, RouteTable } from '../../../contracts/routes/route.ts';
import type { Caller } from './door.ts';

type ParameterNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParameterNames<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;

export interface Download {
  name: string;
  mediaType: string;
  content: Uint8Array | string;
}

interface Call<R extends Route> {
  actor: R extends { signsIn: true } ? undefined : Actor;
  params: Record<ParameterNames<R['path']>, string>;
  query: Parsed<R['query']>;
  body: Parsed<R['body']>;
  caller: () => Caller;
  /** Aborts when the client goes away. */
  signal: AbortSignal;
}

type Reply<R extends Route> = R extends { download: true }
  ? Download
  : R extends { page: z.ZodType }
    ? Page<z.output<R['page']>>
    : R extends { data: z.ZodType }
      ? z.output<R['data']>
      : void;

/** A function for each route of a table. It gets parsed input, and gives the reply's `data`. */
export type Handlers<Table extends RouteTable> = {
  [Id in keyof Table]: (call: Call<Table[Id]>) => Reply<Table[Id]> | Promise<Reply<Table[Id]>>;
};
