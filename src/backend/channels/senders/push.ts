// The library encrypts and signs. The request is ours, so that it passes the guard.
import { encrypt, getVapidHeaders } from 'web-push';
import { shorten } from '../../base/text.ts';
import { publicUrlOf } from '../../store/meta.ts';
import type { Channels } from '../channels.ts';
import { forgetDevice, pushKeys, subscriptionSecretOf } from '../notify/devices.ts';
import type { Subscription } from '../notify/devices.ts';
import { composeMessage } from '../notify/message.ts';
import type { Message } from '../notify/message.ts';
import { refusal, SendError, smallJson } from '../outbox/sender.ts';
import type { Sender } from '../outbox/sender.ts';
import { postToUser } from '../user-address.ts';

const ENCODING = 'aes128gcm';
const TTL_SECONDS = 24 * 60 * 60;
/** With the title, it stays under a push's 4,096 bytes in any script. */
const MAX_BODY = 400;
const UNSUBSCRIBED = [404, 410];

/** Whom a push service can turn to about us. */
async function contactOf({ store, config }: Channels): Promise<string> {
  const url = await publicUrlOf(store.db);
  const own = url?.startsWith('https:') ? url : 'mailto:push@example.com';
  return config.get('GOOSEFACTORY_PUSH_CONTACT') ?? own;
}

function payloadOf({ title, body, items, place, taskId }: Message): string {
  const text = items.length > 0 ? items.map((item) => item.title).join('\n') : (body ?? '');
  return JSON.stringify({ title, body: shorten(text, MAX_BODY), place, tag: taskId });
}

export const sendPush: Sender = async (channels, batch, signal) => {
  const { store, config, secrets } = channels;
  const [{ target }] = batch;
  const message = await composeMessage(store.db, batch);
  const stored = await secrets.stored(subscriptionSecretOf(target));
  if (!message || !stored) return 'moot';
  const { endpoint, keys } = JSON.parse(stored) as Subscription;
  const { publicKey, privateKey } = await pushKeys(channels);
  const [{ origin }, contact] = [new URL(endpoint), await contactOf(channels)];
  const response = await postToUser(config, endpoint, {
    headers: {
      ...getVapidHeaders(origin, contact, publicKey, privateKey, ENCODING),
      'content-type': 'application/octet-stream',
      'content-encoding': ENCODING,
      ttl: String(TTL_SECONDS),
      urgency: message.taskId ? 'high' : 'normal',
    },
    body: encrypt(keys.p256dh, keys.auth, payloadOf(message), ENCODING).cipherText,
    signal,
  });
  const { reason, message: detail = reason } = await smallJson(response);
  if (response.ok) return 'sent';
  if (!UNSUBSCRIBED.includes(response.status)) throw refusal('The push service', response, detail);
  await forgetDevice(channels, target);
  throw new SendError('That browser has unsubscribed, so it was removed.', { isFinal: true });
};
