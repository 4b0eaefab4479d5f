import type { channelRoutes } from '../../../../contracts/routes/channels.ts';
import type { Channels } from '../../../channels/channels.ts';
import { addDevice, getPushKey, removeDevice } from '../../../channels/notify/devices.ts';
import {
  changePreferences,
  getPreferences,
  listDeliveries,
  replayDelivery,
  testChannel,
} from '../../../channels/notify/preferences.ts';
import { changeServices, getServices } from '../../../channels/notify/services.ts';
import type { Handlers } from '../handlers.ts';

export function channelHandlers(channels: Channels): Handlers<typeof channelRoutes> {
  return {
    getNotificationSettings: ({ actor }) => getPreferences(channels, actor),
    changeNotificationSettings: ({ actor, body }) => changePreferences(channels, actor, body),
    testChannel: ({ actor, body }) => testChannel(channels, actor, body.channel),
    listChannelDeliveries: ({ actor, query }) => listDeliveries(channels, actor, query),
    replayChannelDelivery: ({ actor, params }) =>
      replayDelivery(channels, actor, params.deliveryId),
    getPushKey: ({ actor }) => getPushKey(channels, actor),
    addPushDevice: ({ actor, body }) => addDevice(channels, actor, body),
    removePushDevice: ({ actor, params }) => removeDevice(channels, actor, params.deviceId),
    getChannelServices: ({ actor }) => getServices(channels, actor),
    changeChannelServices: ({ actor, body }) => changeServices(channels, actor, body),
  };
}
