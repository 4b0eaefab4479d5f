import { Webhook as Signer } from 'standardwebhooks';
import { SYSTEM } from '../../identity/access.ts';
import { maySeeEvent } from '../../identity/visibility.ts';
import type { Store } from '../../store/store.ts';
import { toLoggedEvent } from '../../store/event-log.ts';
import type { Db } from '../../store/schema.ts';
import type { DeliveryRow } from '../outbox/lanes.ts';
import { askedWait, SendError } from '../outbox/sender.ts';
import type { Sender } from '../outbox/sender.ts';
import { postToUser } from '../user-address.ts';
import { findWebhook, secretNameOf, viewerOf } from './records.ts';
import type { WebhookRow } from './records.ts';

const GONE = 410;

/** Its owner may have been removed, or lost a scope, since the event. */
async function isStillVisible(db: Db, webhook: WebhookRow, seq: number): Promise<boolean> {
  const row = await db.selectFrom('events').selectAll().where('seq', '=', seq).executeTakeFirst();
  return row !== undefined && maySeeEvent(await viewerOf(db, webhook), toLoggedEvent(row));
}

function turnOff(store: Store, id: string): Promise<void> {
  return store.write(SYSTEM, async (tx) => {
    await tx.db.updateTable('webhooks').set({ active: 0 }).where('id', '=', id).execute();
    await tx.emit({ type: 'webhook.disabled', entityType: 'webhook', entityId: id });
  });
}

function signedHeaders(secret: string, { id, payload }: DeliveryRow): Record<string, string> {
  const now = new Date();
  return {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Signer(secret).sign(id, now, payload),
  };
}

export const sendWebhook: Sender = async ({ store, config, secrets }, [delivery], signal) => {
  const webhook = await findWebhook(store.db, delivery.target);
  if (!webhook) return 'moot';
  if (delivery.subject !== 'webhook.test') {
    if (!(await isStillVisible(store.db, webhook, Number(delivery.sourceId)))) return 'moot';
    if (!webhook.active) throw new SendError('The webhook is off.', { isFinal: true });
  }
  const secret = await secrets.stored(secretNameOf(webhook.id));
  if (!secret) throw new SendError('Its secret is missing. Give it a new one.');
  const headers = signedHeaders(secret, delivery);
  const response = await postToUser(config, webhook.url, {
    headers,
    body: delivery.payload,
    signal,
  });
  await response.body?.cancel();
  if (response.ok) return 'sent';
  if (response.status !== GONE) {
    throw new SendError(`It answered ${response.status}.`, { waitMs: askedWait(response) });
  }
  await turnOff(store, webhook.id);
  throw new SendError(`It answered ${GONE}, so the webhook was turned off.`, { isFinal: true });
};
