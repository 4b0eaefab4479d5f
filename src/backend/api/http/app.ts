import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { DESKTOP_ORIGIN } from '../../../contracts/desktop.ts';
import { routesByTag } from '../../../contracts/routes/index.ts';
import { AppError } from '../../base/errors.ts';
import { newId } from '../../store/ids.ts';
import type { Services } from '../services.ts';
import type { AcpEntrance } from './acp.ts';
import type { Sandbox } from './apps/sandbox.ts';
import { bindRoutes } from './bind.ts';
import type { CallerCheck } from './callers.ts';
import type { App, Exchange } from './context.ts';
import type { Door } from './door.ts';
import { serveDeployments } from './gateway.ts';
import type { Handlers } from './handlers.ts';
import { serveFactoryMcp } from './mcp.ts';
import { OAuthEntrance } from './oauth.ts';
import type { Operations } from './operations/operations.ts';
import { Repeats } from './repeats.ts';
import { errorReply } from './replies.ts';
import { appHandlers } from './routes/apps.ts';
import { acceptanceHandlers } from './routes/acceptance.ts';
import { approvalHandlers } from './routes/approvals.ts';
import { assetHandlers } from './routes/assets.ts';
import { authHandlers } from './routes/auth.ts';
import { channelHandlers } from './routes/channels.ts';
import { chatHandlers } from './routes/chats.ts';
import { consentHandlers } from './routes/consents.ts';
import { extensionHandlers } from './routes/extensions.ts';
import { feedbackHandlers } from './routes/feedback.ts';
import { linkHandlers } from './routes/links.ts';
import { modalHandlers } from './routes/modals.ts';
import { movingHandlers } from './routes/moving.ts';
import { oversightHandlers } from './routes/oversight.ts';
import { peopleHandlers } from './routes/people.ts';
import { pipelineHandlers } from './routes/pipelines.ts';
import { providerHandlers } from './routes/providers.ts';
import { recipeHandlers, scheduleHandlers } from './routes/recipes.ts';
import { serverHandlers } from './routes/servers.ts';
import { settingsHandlers } from './routes/settings.ts';
import { signalHandlers } from './routes/signal.ts';
import { taskHandlers } from './routes/tasks.ts';
import { webhookHandlers } from './routes/webhooks.ts';
import { serveSignalMcp } from './signal-mcp.ts';
import { serveWindow } from './window-files.ts';

const REQUEST_ID = /^[ -~]{1,200}$/;
const PREFLIGHT_SECONDS = 7200;

type Tag = keyof typeof routesByTag;
type HandlersByTag = { [Each in Tag]: Handlers<(typeof routesByTag)[Each]> };

function stamp(exchange: Exchange): void {
  const given = exchange.req.header('x-request-id') ?? '';
  const requestId = REQUEST_ID.test(given) ? given : newId();
  exchange.set('requestId', requestId);
  exchange.header('X-Request-Id', requestId);
  exchange.header('X-API-Version', '1');
  exchange.header('X-Content-Type-Options', 'nosniff');
  exchange.header('Referrer-Policy', 'no-referrer');
  exchange.header('Cache-Control', 'no-store');
}

function noRoute(exchange: Exchange): Response {
  const { method, path } = exchange.req;
  return errorReply(new AppError('NOT_FOUND', `There is no route ${method} ${path}.`), exchange);
}

export function createApp(
  services: Services,
  door: Door,
  checkCaller: CallerCheck,
  sandbox: Sandbox,
  acp: AcpEntrance,
  operations: Operations,
  closing: AbortSignal,
): App {
  const app: App = new Hono();
  app.onError(errorReply).notFound(noRoute);
  app.use((exchange, next) => operations.observe(exchange, next));
  app.use((exchange, next) => {
    stamp(exchange);
    checkCaller(exchange.env.incoming.headers, exchange.req.path);
    return next();
  });
  const exposeHeaders = ['Content-Disposition', 'X-Request-Id'];
  app.use('/v1/*', cors({ origin: DESKTOP_ORIGIN, exposeHeaders, maxAge: PREFLIGHT_SECONDS }));

  const oauth = new OAuthEntrance(services.store, door);
  const handlers: HandlersByTag = {
    Auth: authHandlers(services, door),
    Consents: consentHandlers(services.store, oauth),
    People: peopleHandlers(services.store),
    Tasks: taskHandlers(services),
    Modals: modalHandlers(services, sandbox),
    Pipelines: pipelineHandlers(services.store),
    Approvals: approvalHandlers(services),
    Assets: assetHandlers(services.store),
    Servers: serverHandlers(services),
    Oversight: oversightHandlers(services.store),
    Webhooks: webhookHandlers(services),
    Channels: channelHandlers(services),
    Signal: signalHandlers(services),
    Chats: chatHandlers(services),
    Recipes: recipeHandlers(services),
    Schedules: scheduleHandlers(services),
    Apps: appHandlers(services, sandbox),
    Feedback: feedbackHandlers(services.store),
    Extensions: extensionHandlers(services.extensions),
    Links: linkHandlers(services),
    Acceptance: acceptanceHandlers(services),
    Imports: movingHandlers(services),
    Settings: settingsHandlers(services),
    Providers: providerHandlers(services.providers),
  };
  const entrance = { door, repeats: new Repeats(services.store) };
  const bind = <Each extends Tag>(tag: Each): void =>
    bindRoutes(app, entrance, routesByTag[tag], handlers[tag]);
  (Object.keys(routesByTag) as Tag[]).forEach(bind);
  app.all('/v1/*', noRoute);

  serveDeployments(app, services, door);
  serveFactoryMcp(app, services, door, closing);
  oauth.route(app);
  serveSignalMcp(app, services);
  acp.route(app, door);
  operations.route(app, door);
  serveWindow(app, sandbox.relaySource);
  return app;
}
