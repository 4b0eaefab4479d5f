import * as z from 'zod';
import {
  ChannelServices,
  ChannelServicesChange,
  NewPushDevice,
  NotificationSettings,
  PreferencesChange,
  PushDevice,
  TestedChannel,
} from '../channel.ts';
import { DeliveryQuery, DeliveryRecord } from '../delivery.ts';
import type { RouteTable } from './route.ts';

/** Notices quote private tasks, so choosing where they go takes the right to answer them. */
export const channelRoutes = {
  getNotificationSettings: {
    method: 'get',
    path: '/v1/channels/preferences',
    needs: 'tasks:approve',
    summary: 'How you are reached',
    data: NotificationSettings,
  },
  changeNotificationSettings: {
    method: 'patch',
    path: '/v1/channels/preferences',
    needs: 'tasks:approve',
    summary: 'Change how you are reached',
    body: PreferencesChange,
    data: NotificationSettings,
  },
  testChannel: {
    method: 'post',
    path: '/v1/channels/test',
    needs: 'tasks:approve',
    summary: 'Send a test once, and give the outcome for each address',
    body: z.object({ channel: TestedChannel }),
    data: z.array(DeliveryRecord),
  },
  listChannelDeliveries: {
    method: 'get',
    path: '/v1/channels/deliveries',
    needs: 'tasks:approve',
    summary: "What was sent to you, and for an admin to the team's Discord, the latest first",
    query: DeliveryQuery,
    page: DeliveryRecord,
  },
  replayChannelDelivery: {
    method: 'post',
    path: '/v1/channels/deliveries/:deliveryId/replay',
    needs: 'tasks:approve',
    summary: 'Send one of those now',
    data: DeliveryRecord,
  },
  getPushKey: {
    method: 'get',
    path: '/v1/channels/push-key',
    needs: 'tasks:approve',
    summary: 'The public key that a browser subscribes with',
    data: z.object({ publicKey: z.string() }),
  },
  addPushDevice: {
    method: 'post',
    path: '/v1/channels/devices',
    needs: 'tasks:approve',
    summary: "Save a browser's push subscription",
    body: NewPushDevice,
    data: PushDevice,
    status: 201,
  },
  removePushDevice: {
    method: 'delete',
    path: '/v1/channels/devices/:deviceId',
    needs: 'tasks:approve',
    summary: 'Stop pushing to a browser',
  },
  getChannelServices: {
    method: 'get',
    path: '/v1/channels/services',
    needs: 'agents:manage',
    summary: "The mail server, Twilio and the team's Discord, without their secrets",
    data: ChannelServices,
  },
  changeChannelServices: {
    method: 'patch',
    path: '/v1/channels/services',
    needs: 'agents:manage',
    summary: 'Set them up, or remove them',
    body: ChannelServicesChange,
    data: ChannelServices,
  },
} as const satisfies RouteTable;
