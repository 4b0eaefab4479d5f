// The browsers that take pushes, and the key that we sign pushes with.
import { createECDH, ECDH } from 'node:crypto';
import type { NewPushDevice, PushDevice } from '../../../contracts/channel.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { AppError, invalid, notFound } from '../../base/errors.ts';
import { requireChatting, SYSTEM } from '../../identity/access.ts';
import { hashSecret } from '../../identity/credentials.ts';
import { newId } from '../../store/ids.ts';
import { readMeta, storedOnce } from '../../store/meta.ts';
import type { Channels } from '../channels.ts';
import { receiverUrl } from '../user-address.ts';

const CURVE = 'prime256v1';
const SIZES = { point: 65, scalar: 32, auth: 16 };
const KEY_ID = 'pushKeyId';
const MAX_DEVICES = 20;

export type Subscription = Omit<NewPushDevice, 'name'>;

export function subscriptionSecretOf(deviceId: string): string {
  return `push.${deviceId}.subscription`;
}

/** Nodes that race to make it each store one, and all take the first that is named. */
async function pushKeyId({ store, secrets }: Channels): Promise<string> {
  const known = await readMeta(store.db, KEY_ID);
  if (known) return known;
  const pair = createECDH(CURVE);
  pair.generateKeys();
  const scalar = Buffer.from(pair.getPrivateKey('hex').padStart(SIZES.scalar * 2, '0'), 'hex');
  const made = `push.${newId()}.key`;
  await secrets.set(made, scalar.toString('base64url'));
  const chosen = await storedOnce(store, SYSTEM, KEY_ID, async () => made);
  if (chosen !== made) await secrets.delete(made);
  return chosen;
}

export async function pushKeys(
  channels: Channels,
): Promise<{ publicKey: string; privateKey: string }> {
  const name = await pushKeyId(channels);
  const privateKey = await channels.secrets.stored(name);
  if (!privateKey) throw new AppError('SERVICE_UNAVAILABLE', `The secret ${name} is missing.`);
  const pair = createECDH(CURVE);
  pair.setPrivateKey(privateKey, 'base64url');
  return { publicKey: pair.getPublicKey('base64url'), privateKey };
}

export async function getPushKey(channels: Channels, actor: Actor): Promise<{ publicKey: string }> {
  requireChatting(actor);
  return { publicKey: (await pushKeys(channels)).publicKey };
}

function checkedKeys(keys: Subscription['keys']): Subscription['keys'] {
  const [point, auth] = [Buffer.from(keys.p256dh, 'base64'), Buffer.from(keys.auth, 'base64')];
  if (auth.length !== SIZES.auth) throw invalid('keys.auth', 'keys.auth must be 16 bytes.');
  try {
    if (point.length !== SIZES.point) throw new RangeError();
    ECDH.convertKey(point, CURVE);
  } catch {
    throw invalid('keys.p256dh', 'keys.p256dh must be an uncompressed P-256 key.');
  }
  return { p256dh: point.toString('base64url'), auth: auth.toString('base64url') };
}

export async function forgetDevice({ store, secrets }: Channels, id: string): Promise<void> {
  await store.write(SYSTEM, ({ db }) =>
    db.deleteFrom('pushDevices').where('id', '=', id).execute(),
  );
  await secrets.delete(subscriptionSecretOf(id));
}

/** A browser belongs to whoever subscribed in it last. */
export async function addDevice(
  channels: Channels,
  actor: Actor,
  { name, ...given }: NewPushDevice,
): Promise<PushDevice> {
  requireChatting(actor);
  const { store, config, secrets } = channels;
  const endpoint = receiverUrl(config, 'endpoint', given.endpoint);
  const subscription: Subscription = { endpoint, keys: checkedKeys(given.keys) };
  const endpointHash = hashSecret(given.endpoint);
  const devices = store.db.selectFrom('pushDevices').select('id');
  const earlier = await devices.where('endpointHash', '=', endpointHash).executeTakeFirst();
  if (earlier) await forgetDevice(channels, earlier.id);
  if ((await devices.where('userId', '=', actor.id).execute()).length >= MAX_DEVICES) {
    throw new AppError('CONFLICT', `You have ${MAX_DEVICES} browsers. Remove one first.`);
  }
  const id = newId();
  await secrets.set(subscriptionSecretOf(id), JSON.stringify(subscription));
  return store.write(actor, async (tx) => {
    const device = { id, name, endpointHash, createdAt: tx.now };
    await tx.db
      .insertInto('pushDevices')
      .values({ ...device, userId: actor.id })
      .execute();
    await tx.emit({ type: 'channels.device_added', entityType: 'channels', entityId: id });
    return device;
  });
}

export async function removeDevice(channels: Channels, actor: Actor, id: string): Promise<void> {
  requireChatting(actor);
  const own = await channels.store.db
    .selectFrom('pushDevices')
    .select('id')
    .where((where) => where.and({ id, userId: actor.id }))
    .executeTakeFirst();
  if (!own) throw notFound('browser', id);
  await forgetDevice(channels, id);
}
