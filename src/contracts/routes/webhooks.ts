import * as z from 'zod';
import { DeliveryQuery, DeliveryRecord } from '../delivery.ts';
import {
  CreatedWebhook,
  NewWebhook,
  Webhook,
  WebhookChange,
  WebhookEventType,
} from '../webhook.ts';
import type { RouteTable } from './route.ts';

export const webhookRoutes = {
  createWebhook: {
    method: 'post',
    path: '/v1/webhooks',
    needs: 'pipelines:write',
    summary: 'Have events posted to an address',
    body: NewWebhook,
    data: CreatedWebhook,
    status: 201,
    givesSecret: true,
  },
  listWebhooks: {
    method: 'get',
    path: '/v1/webhooks',
    needs: 'pipelines:read',
    summary: "Your webhooks, and for an admin everyone's",
    data: z.array(Webhook),
  },
  listWebhookEvents: {
    method: 'get',
    path: '/v1/webhooks/events',
    needs: 'a credential',
    summary: 'The events that a webhook can ask for',
    data: z.array(WebhookEventType),
  },
  changeWebhook: {
    method: 'patch',
    path: '/v1/webhooks/:id',
    needs: 'pipelines:write',
    summary: 'Change your webhook, or turn it off or on',
    body: WebhookChange,
    data: Webhook,
  },
  deleteWebhook: {
    method: 'delete',
    path: '/v1/webhooks/:id',
    needs: 'pipelines:write',
    summary: 'Delete a webhook with its log',
  },
  testWebhook: {
    method: 'post',
    path: '/v1/webhooks/:id/test',
    needs: 'pipelines:write',
    summary: 'Send it `webhook.test` once, and give the outcome',
    data: DeliveryRecord,
  },
  listWebhookDeliveries: {
    method: 'get',
    path: '/v1/webhooks/:id/deliveries',
    needs: 'pipelines:write',
    summary: "Your webhook's log, the latest first",
    query: DeliveryQuery,
    page: DeliveryRecord,
  },
  replayWebhookDelivery: {
    method: 'post',
    path: '/v1/webhooks/:id/deliveries/:deliveryId/replay',
    needs: 'pipelines:write',
    summary: 'Send a delivery again now, with the same `webhook-id`',
    data: DeliveryRecord,
  },
  replayWebhook: {
    method: 'post',
    path: '/v1/webhooks/:id/replay',
    needs: 'pipelines:write',
    summary: 'Send now all that has failed or waits for a retry',
    data: Webhook,
  },
} as const satisfies RouteTable;
