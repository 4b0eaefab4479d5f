import type { HttpBindings } from '@hono/node-server';
import type { Context, Hono } from 'hono';
import type { RateLimit } from '../../../contracts/common.ts';

export interface HttpEnvironment {
  Bindings: HttpBindings;
  Variables: {
    requestId: string;
    rateLimit: RateLimit | undefined;
    /** For `WWW-Authenticate`. */
    challenge: string | undefined;
  };
}

export type App = Hono<HttpEnvironment>;
export type Exchange = Context<HttpEnvironment>;
