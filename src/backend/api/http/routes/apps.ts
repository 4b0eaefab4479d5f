import type { appRoutes } from '../../../../contracts/routes/apps.ts';
import type { Agent } from '../../../agent/agent.ts';
import { withAppServer } from '../../../agent/apps/app-of-call.ts';
import { callForApp } from '../../../agent/apps/calls.ts';
import { giveAppFeedback } from '../../../agent/apps/modals.ts';
import { setAppContext } from '../../../agent/apps/model-context.ts';
import { openAppPage } from '../apps/pages.ts';
import type { Sandbox } from '../apps/sandbox.ts';
import type { Handlers } from '../handlers.ts';

export function appHandlers(agent: Agent, sandbox: Sandbox): Handlers<typeof appRoutes> {
  return {
    openAppPage: ({ actor, params, body, signal }) =>
      openAppPage({ agent, sandbox }, actor, params, body, signal),
    callAppTool: ({ actor, params, body, signal }) =>
      callForApp(agent, actor, params, body, signal),
    listAppResources: ({ actor, params, signal }) =>
      withAppServer(agent, actor, params, (server) => server.listResources(signal)),
    readAppResource: ({ actor, params, body, signal }) =>
      withAppServer(agent, actor, params, (server) => server.readResource(body.uri, signal)),
    setAppContext: ({ actor, params, body }) => setAppContext(agent, actor, params, body.text),
    giveAppFeedback: ({ actor, params, body }) => giveAppFeedback(agent, actor, params, body),
  };
}
