import { acceptanceRoutes } from './acceptance.ts';
import { approvalRoutes } from './approvals.ts';
import { assetRoutes } from './assets.ts';
import { oversightRoutes } from './oversight.ts';
import { peopleRoutes } from './people.ts';
import { pipelineRoutes } from './pipelines.ts';
import { serverRoutes } from './servers.ts';
import { appRoutes } from './apps.ts';
import { authRoutes } from './auth.ts';
import { channelRoutes } from './channels.ts';
import { chatRoutes } from './chats.ts';
import { consentRoutes } from './consents.ts';
import { providerRoutes } from './providers.ts';
import { extensionRoutes } from './extensions.ts';
import { feedbackRoutes } from './feedback.ts';
import { linkRoutes } from './links.ts';
import { movingRoutes } from './moving.ts';
import { recipeRoutes, scheduleRoutes } from './recipes.ts';
import { modalRoutes } from './modals.ts';
import type { RouteTable } from './route.ts';
import { settingsRoutes } from './settings.ts';
import { signalRoutes } from './signal.ts';
import { taskRoutes } from './tasks.ts';
import { webhookRoutes } from './webhooks.ts';

/** Every route, under the tag that it has in `openapi.json`. */
export const routesByTag = {
  Auth: authRoutes,
  People: peopleRoutes,
  Consents: consentRoutes,
  Tasks: taskRoutes,
  Modals: modalRoutes,
  Pipelines: pipelineRoutes,
  Approvals: approvalRoutes,
  Assets: assetRoutes,
  Servers: serverRoutes,
  Oversight: oversightRoutes,
  Webhooks: webhookRoutes,
  Channels: channelRoutes,
  Signal: signalRoutes,
  Chats: chatRoutes,
  Acceptance: acceptanceRoutes,
  Recipes: recipeRoutes,
  Schedules: scheduleRoutes,
  Apps: appRoutes,
  Feedback: feedbackRoutes,
  Extensions: extensionRoutes,
  Links: linkRoutes,
  Imports: movingRoutes,
  Settings: settingsRoutes,
  Providers: providerRoutes,
} satisfies Record<string, RouteTable>;
