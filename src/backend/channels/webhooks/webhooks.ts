import { randomBytes } from 'node:crypto';
import type { Page } from '../../../contracts/common.ts';
import type { DeliveryQuery, DeliveryRecord } from '../../../contracts/delivery.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type {
  CreatedWebhook,
  NewWebhook,
  Webhook,
  WebhookChange,
} from '../../../contracts/webhook.ts';
import { AppError, invalid, notFound } from '../../base/errors.ts';
import { isAdmin, requireScope } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import { flag } from '../../store/schema.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Channels } from '../channels.ts';
import { dropLane, inLane, sendAgain } from '../outbox/lanes.ts';
import { readLog, replay, toRecord } from '../outbox/log.ts';
import { sendTest } from '../outbox/sending.ts';
import { receiverUrl } from '../user-address.ts';
import { findWebhook, scopesOf, secretNameOf, webhookLane } from './records.ts';
import type { WebhookRow } from './records.ts';

const MAX_PER_USER = 50;
const PREFIX = 'whsec_';
const BASE64 = /^[A-Za-z\d+/]{2,}={0,2}$/;

/** In the one form that is stored. */
function standardSecret(given: string): string {
  const isEncoded = given.startsWith(PREFIX);
  const text = isEncoded ? given.slice(PREFIX.length) : given;
  if (isEncoded && !BASE64.test(text)) throw invalid('secret', `Base64 must follow ${PREFIX}.`);
  return PREFIX + Buffer.from(text, isEncoded ? 'base64' : 'utf8').toString('base64');
}

async function toWebhook(db: Db, row: WebhookRow): Promise<Webhook> {
  const counts = await inLane(db, webhookLane(row.id))
    .select(({ fn }) => ['status', fn.countAll<number>().as('count')])
    .where('status', 'in', ['pending', 'failed'])
    .groupBy('status')
    .execute();
  const count = (wanted: string): number =>
    counts.find(({ status }) => status === wanted)?.count ?? 0;
  const { id, url, ownerId, createdAt } = row;
  return {
    id,
    url,
    events: JSON.parse(row.events) as Webhook['events'],
    active: row.active === 1,
    ownerId,
    pending: count('pending'),
    failed: count('failed'),
    createdAt,
  };
}

/** Its log holds what its owner may see, so neither an admin nor a narrower key gets at it. */
async function ownWebhook(db: Db, actor: Actor, id: string): Promise<WebhookRow> {
  requireScope(actor, 'pipelines:write');
  const row = await findWebhook(db, id);
  if (row?.ownerId !== actor.id) throw notFound('webhook', id);
  for (const scope of scopesOf(row)) {
    if (scope.endsWith(':read') && scope !== 'audit:read') requireScope(actor, scope);
  }
  return row;
}

async function lastSeq(db: Db): Promise<number> {
  const last = db.selectFrom('events').select('seq').orderBy('seq', 'desc').limit(1);
  return (await last.executeTakeFirst())?.seq ?? 0;
}

/** The rest of an address may hold a token, so the trail has only its host. */
function audit(tx: Transaction, type: string, { id, url, events }: WebhookRow): Promise<void> {
  const data = { host: new URL(url).host, events: JSON.parse(events) as string[] };
  return tx.emit({ type, entityType: 'webhook', entityId: id, data });
}

export async function createWebhook(
  { store, config, secrets }: Channels,
  actor: Actor,
  wanted: NewWebhook,
): Promise<CreatedWebhook> {
  requireScope(actor, 'pipelines:write');
  const url = receiverUrl(config, 'url', wanted.url);
  const own = store.db.selectFrom('webhooks').select('id').where('ownerId', '=', actor.id);
  if ((await own.execute()).length >= MAX_PER_USER) {
    throw new AppError('CONFLICT', `You have ${MAX_PER_USER} webhooks. Delete one first.`);
  }
  const id = newId();
  const secret = standardSecret(wanted.secret ?? PREFIX + randomBytes(32).toString('base64'));
  await secrets.set(secretNameOf(id), secret);
  const webhook = await store.write(actor, async (tx) => {
    const row: WebhookRow = {
      id,
      url,
      ownerId: actor.id,
      scopes: JSON.stringify(actor.scopes),
      events: JSON.stringify([...new Set(wanted.events)]),
      active: 1,
      throughSeq: await lastSeq(tx.db),
      createdAt: tx.now,
    };
    await tx.db.insertInto('webhooks').values(row).execute();
    await audit(tx, 'webhook.created', row);
    return toWebhook(tx.db, row);
  });
  return wanted.secret ? webhook : { ...webhook, secret };
}

export async function listWebhooks({ store: { db } }: Channels, actor: Actor): Promise<Webhook[]> {
  requireScope(actor, 'pipelines:read');
  let rows = db.selectFrom('webhooks').selectAll().orderBy('id');
  if (!isAdmin(actor)) rows = rows.where('ownerId', '=', actor.id);
  return Promise.all((await rows.execute()).map((row) => toWebhook(db, row)));
}

export async function changeWebhook(
  { store, config, secrets }: Channels,
  actor: Actor,
  id: string,
  { url, events, active, secret }: WebhookChange,
): Promise<Webhook> {
  await ownWebhook(store.db, actor, id);
  const newUrl = url && receiverUrl(config, 'url', url);
  if (secret) await secrets.set(secretNameOf(id), standardSecret(secret));
  return store.write(actor, async (tx) => {
    const old = await ownWebhook(tx.db, actor, id);
    const row: WebhookRow = {
      ...old,
      url: newUrl ?? old.url,
      events: events ? JSON.stringify([...new Set(events)]) : old.events,
      active: active === undefined ? old.active : flag(active),
      // What happened while it was off is not sent.
      throughSeq: old.active ? old.throughSeq : await lastSeq(tx.db),
    };
    await tx.db.updateTable('webhooks').set(row).where('id', '=', id).execute();
    await audit(tx, 'webhook.updated', row);
    return toWebhook(tx.db, row);
  });
}

export async function deleteWebhook(
  { store, secrets }: Channels,
  actor: Actor,
  id: string,
): Promise<void> {
  await store.write(actor, async (tx) => {
    const row = isAdmin(actor) ? await findWebhook(tx.db, id) : await ownWebhook(tx.db, actor, id);
    if (!row) throw notFound('webhook', id);
    await dropLane(tx, webhookLane(id));
    await tx.db.deleteFrom('webhooks').where('id', '=', id).execute();
    await audit(tx, 'webhook.deleted', row);
  });
  await secrets.delete(secretNameOf(id));
}

export async function testWebhook(
  channels: Channels,
  actor: Actor,
  id: string,
): Promise<DeliveryRecord> {
  await ownWebhook(channels.store.db, actor, id);
  const type = 'webhook.test';
  const payload = { type, timestamp: new Date().toISOString(), data: { webhookId: id } };
  const outgoing = { ...webhookLane(id), subject: type, payload };
  return toRecord(await sendTest(channels, actor.id, outgoing));
}

export async function listWebhookDeliveries(
  { store: { db } }: Channels,
  actor: Actor,
  id: string,
  query: DeliveryQuery,
): Promise<Page<DeliveryRecord>> {
  await ownWebhook(db, actor, id);
  return readLog(inLane(db, webhookLane(id)), query);
}

async function activeWebhook(db: Db, actor: Actor, id: string): Promise<WebhookRow> {
  const row = await ownWebhook(db, actor, id);
  if (!row.active) throw new AppError('CONFLICT', 'This webhook is off. Turn it on first.');
  return row;
}

export function replayWebhookDelivery(
  { store }: Channels,
  actor: Actor,
  { id, deliveryId }: { id: string; deliveryId: string },
): Promise<DeliveryRecord> {
  return store.write(actor, async (tx) => {
    await activeWebhook(tx.db, actor, id);
    return replay(tx, inLane(tx.db, webhookLane(id)), deliveryId);
  });
}

export function replayWebhook({ store }: Channels, actor: Actor, id: string): Promise<Webhook> {
  return store.write(actor, async (tx) => {
    const row = await activeWebhook(tx.db, actor, id);
    for (const status of ['pending', 'failed'] as const) {
      await sendAgain(tx, webhookLane(id), { status });
    }
    await audit(tx, 'webhook.replayed', row);
    return toWebhook(tx.db, row);
  });
}
