// What a person can do about their own channels.
import type {
  NotificationSettings,
  PreferencesChange,
  TestedChannel,
} from '../../../contracts/channel.ts';
import type { Page } from '../../../contracts/common.ts';
import type { DeliveryQuery, DeliveryRecord } from '../../../contracts/delivery.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { timeZoneOf } from '../../agent/schedules/cron.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { isAdmin, requireChatting, requireManaging } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Channels } from '../channels.ts';
import { readLog, replay, toRecord } from '../outbox/log.ts';
import type { Log } from '../outbox/log.ts';
import { sendTest } from '../outbox/sending.ts';
import { receiverUrl } from '../user-address.ts';
import type { NoticePayload } from './message.ts';
import { discordSecretOf, reachOf, savedPreferences } from './reach.ts';
import { TEAM_LANE } from './routing.ts';

const TEST: NoticePayload = {
  title: 'A test from GooseFactory',
  body: 'This channel works.',
  place: '/#/channels',
  taskId: null,
};

export async function getPreferences(
  channels: Channels,
  actor: Actor,
): Promise<NotificationSettings> {
  requireChatting(actor);
  const { db } = channels.store;
  const { preferences, targets } = await reachOf(channels, db, actor.id);
  const missing = Object.entries(targets).map(([channel, ids]) => [
    channel,
    ids === null ? 'service' : ids.length === 0 ? 'address' : null,
  ]);
  return {
    ...preferences,
    missing: Object.fromEntries(missing) as NotificationSettings['missing'],
    isSaved: (await savedPreferences(db, actor.id)) !== undefined,
    devices: await db
      .selectFrom('pushDevices')
      .select(['id', 'name', 'endpointHash', 'createdAt'])
      .where('userId', '=', actor.id)
      .orderBy('id')
      .execute(),
  };
}

export async function changePreferences(
  channels: Channels,
  actor: Actor,
  { discordUrl, ...change }: PreferencesChange,
): Promise<NotificationSettings> {
  requireChatting(actor);
  const { store, config, secrets } = channels;
  if (change.timeZone) timeZoneOf(change.timeZone);
  if (change.linkOrigin) change.linkOrigin = new URL(change.linkOrigin).origin;
  if (change.quietHours && change.quietHours.from === change.quietHours.to)
    throw invalid('quietHours', 'Quiet hours must end at another time than they begin.');
  const secretName = discordSecretOf(actor.id);
  if (discordUrl) await secrets.set(secretName, receiverUrl(config, 'discordUrl', discordUrl));
  if (discordUrl === null) await secrets.delete(secretName);

  await store.write(actor, async (tx) => {
    const saved = await savedPreferences(tx.db, actor.id);
    const levels = { ...saved?.levels, ...change.levels };
    const preferences = JSON.stringify({ ...saved, ...change, levels });
    await tx.db
      .insertInto('noticePreferences')
      .values({ userId: actor.id, preferences })
      .onConflict((conflict) => conflict.column('userId').doUpdateSet({ preferences }))
      .execute();
    const changed = [...Object.keys(change), ...(discordUrl === undefined ? [] : ['discordUrl'])];
    const about = { entityType: 'channels', entityId: actor.id, data: { changed } };
    await tx.emit({ type: 'channels.preferences_updated', ...about });
  });
  return getPreferences(channels, actor);
}

export async function testChannel(
  channels: Channels,
  actor: Actor,
  channel: TestedChannel,
): Promise<DeliveryRecord[]> {
  requireChatting(actor);
  if (channel === 'team_discord') requireManaging(actor);
  const targets =
    channel === 'team_discord'
      ? [TEAM_LANE.target]
      : (await reachOf(channels, channels.store.db, actor.id)).targets[channel];
  if (!targets) throw new AppError('CONFLICT', `An admin has to set up ${channel} first.`);
  if (targets.length === 0) throw new AppError('CONFLICT', `You have no address for ${channel}.`);
  const send = (target: string) =>
    sendTest(channels, actor.id, { channel, target, subject: TEST.title, payload: TEST });
  return (await Promise.all(targets.map(send))).map(toRecord);
}

function logOf(db: Db, actor: Actor): Log {
  requireChatting(actor);
  return db
    .selectFrom('deliveries')
    .where('channel', '!=', 'webhook')
    .where((where) =>
      where.or([where('userId', '=', actor.id), ...(isAdmin(actor) ? [where.and(TEAM_LANE)] : [])]),
    );
}

export function listDeliveries(
  { store }: Channels,
  actor: Actor,
  query: DeliveryQuery,
): Promise<Page<DeliveryRecord>> {
  return readLog(logOf(store.db, actor), query);
}

export function replayDelivery(
  { store }: Channels,
  actor: Actor,
  id: string,
): Promise<DeliveryRecord> {
  return store.write(actor, async (tx) => {
    const log = logOf(tx.db, actor);
    // Texts cost money, and this would get round the limit on tests.
    const row = await log.select('status').where('id', '=', id).executeTakeFirst();
    if (row?.status === 'delivered') throw new AppError('CONFLICT', 'That was delivered already.');
    return replay(tx, log, id);
  });
}
