import type { HttpBindings } from '@hono/node-server';
import type { Context, Hono } from 'hono';

export interface HttpEnvironment {
  Bindings: HttpBindings;
  Variables: { requestId: string };
}

export type App = Hono<HttpEnvironment>;
export type Exchange = Context<HttpEnvironment>;
