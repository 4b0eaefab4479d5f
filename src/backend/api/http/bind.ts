import type { Route, RouteTable } from '../../../contracts/routes/route.ts';
import { parseInput } from '../../base/errors.ts';
import type { Authenticator } from '../../identity/authenticator.ts';
import { readJsonBody } from './body.ts';
import type { App, Exchange } from './context.ts';
import type { Handlers } from './handlers.ts';
import { successReply } from './replies.ts';

/** Room for the largest attachment in base64. */
const MAX_BODY_BYTES = 32 * 2 ** 20;
const MAX_SIGN_IN_BYTES = 16 * 2 ** 10;

function credentialOf({ req }: Exchange): string | undefined {
  return req.header('x-api-key') ?? /^Bearer +(\S+)$/i.exec(req.header('authorization') ?? '')?.[1];
}

/** A parameter with no value, as a form sends it, counts as not given. */
function givenParameters({ req }: Exchange): object {
  return Object.fromEntries(Object.entries(req.query()).filter(([, value]) => value !== ''));
}

async function readCall(
  exchange: Exchange,
  route: Route,
  authenticator: Authenticator,
): Promise<object> {
  // Before the body, so that a stranger cannot make us read a large one.
  const actor = route.signsIn
    ? undefined
    : await authenticator.authenticate(credentialOf(exchange));
  const maxBytes = route.signsIn ? MAX_SIGN_IN_BYTES : MAX_BODY_BYTES;
  return {
    actor,
    params: exchange.req.param(),
    query: route.query && parseInput(route.query, givenParameters(exchange)),
    body: route.body && parseInput(route.body, await readJsonBody(exchange.env.incoming, maxBytes)),
    signal: exchange.req.raw.signal,
  };
}

/** Serves a table of routes: authenticates, parses, calls the handler and wraps its result. */
export function bindRoutes<Table extends RouteTable>(
  app: App,
  authenticator: Authenticator,
  routes: Table,
  handlers: Handlers<Table>,
): void {
  for (const [id, route] of Object.entries(routes)) {
    const handle = handlers[id] as (call: object) => unknown;
    app.on(route.method.toUpperCase(), route.path, async (exchange) => {
      const result = await handle(await readCall(exchange, route, authenticator));
      return successReply(exchange, route, result);
    });
  }
}
