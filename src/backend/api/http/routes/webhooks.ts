import type { webhookRoutes } from '../../../../contracts/routes/webhooks.ts';
import { WebhookEventType } from '../../../../contracts/webhook.ts';
import type { Channels } from '../../../channels/channels.ts';
import * as webhooks from '../../../channels/webhooks/webhooks.ts';
import type { Handlers } from '../handlers.ts';

export function webhookHandlers(channels: Channels): Handlers<typeof webhookRoutes> {
  return {
    createWebhook: ({ actor, body }) => webhooks.createWebhook(channels, actor, body),
    listWebhooks: ({ actor }) => webhooks.listWebhooks(channels, actor),
    listWebhookEvents: () => WebhookEventType.options,
    changeWebhook: ({ actor, params, body }) =>
      webhooks.changeWebhook(channels, actor, params.id, body),
    deleteWebhook: ({ actor, params }) => webhooks.deleteWebhook(channels, actor, params.id),
    testWebhook: ({ actor, params }) => webhooks.testWebhook(channels, actor, params.id),
    listWebhookDeliveries: ({ actor, params, query }) =>
      webhooks.listWebhookDeliveries(channels, actor, params.id, query),
    replayWebhookDelivery: ({ actor, params }) =>
      webhooks.replayWebhookDelivery(channels, actor, params),
    replayWebhook: ({ actor, params }) => webhooks.replayWebhook(channels, actor, params.id),
  };
}
