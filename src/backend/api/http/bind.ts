import type { Actor, Scope } from '../../../contracts/identity.ts';
import type { Need, Route, RouteTable } from '../../../contracts/routes/route.ts';
import { parseInput } from '../../base/errors.ts';
import { requireScope } from '../../identity/access.ts';
import { hashSecret } from '../../identity/credentials.ts';
import { parseForm, parseJsonBody, readBytes } from './body.ts';
import type { App, Exchange } from './context.ts';
import type { Door } from './door.ts';
import type { Handlers } from './handlers.ts';
import type { Repeats } from './repeats.ts';
import { successReply } from './replies.ts';

/** Room for the largest attachment in base64. */
export const MAX_BODY_BYTES = 32 * 2 ** 20;
/** Room for the largest asset or description. */
const MAX_LARGE_BODY_BYTES = 80 * 2 ** 20;
const MAX_SIGN_IN_BYTES = 16 * 2 ** 10;

export interface Entrance {
  door: Door;
  repeats: Repeats;
}

/** A parameter with no value, as a form sends it, counts as not given. */
function givenParameters({ req }: Exchange): object {
  return Object.fromEntries(Object.entries(req.query()).filter(([, value]) => value !== ''));
}

async function readBody({ env, req }: Exchange, route: Route): Promise<unknown> {
  const usual = route.isLarge ? MAX_LARGE_BODY_BYTES : MAX_BODY_BYTES;
  const bytes = await readBytes(env.incoming, route.signsIn ? MAX_SIGN_IN_BYTES : usual);
  return route.isForm ? parseForm(bytes, req.header('content-type')) : parseJsonBody(bytes);
}

/** A form's boundary differs from one try to the next, so its fields are compared. */
async function identityOf({ req }: Exchange, body: unknown): Promise<string> {
  const { file } = (body ?? {}) as { file?: unknown };
  const content = file instanceof File && [
    file.name,
    hashSecret(Buffer.from(await file.bytes()).toString('latin1')),
  ];
  return JSON.stringify([req.path, req.query(), body, content]);
}

function requireNeed(actor: Actor, need: Need): void {
  if (need === 'a credential') return;
  const scopes = [need].flat();
  if (!scopes.some((scope) => actor.scopes.includes(scope)))
    requireScope(actor, scopes[0] as Scope);
}

async function answer(
  exchange: Exchange,
  route: Route,
  handle: (call: object) => unknown,
  { door, repeats }: Entrance,
): Promise<unknown> {
  // Before the body, so that a stranger cannot make us read a large one.
  const actor = route.signsIn ? door.admitStranger(exchange) : await door.admit(exchange);
  if (actor && route.needs) requireNeed(actor, route.needs);
  const call = {
    actor,
    params: exchange.req.param(),
    query: route.query && parseInput(route.query, givenParameters(exchange)),
    body: route.body && parseInput(route.body, await readBody(exchange, route)),
    caller: () => door.callerOf(exchange.env.incoming),
    signal: exchange.req.raw.signal,
  };
  const idempotencyKey = route.method === 'post' && exchange.req.header('idempotency-key');
  if (!idempotencyKey || !actor) return handle(call);
  const request = {
    actor,
    idempotencyKey,
    identity: await identityOf(exchange, call.body),
    isSecret: route.givesSecret === true,
  };
  return repeats.once(request, async () => handle(call));
}

/** Serves a table of routes: authenticates, parses, calls the handler and wraps its result. */
export function bindRoutes<Table extends RouteTable>(
  app: App,
  entrance: Entrance,
  routes: Table,
  handlers: Handlers<Table>,
): void {
  for (const [id, route] of Object.entries(routes)) {
    const handle = handlers[id] as (call: object) => unknown;
    app.on(route.method.toUpperCase(), route.path, async (exchange) =>
      successReply(exchange, route, await answer(exchange, route, handle, entrance)),
    );
  }
}
