import type { Selectable } from 'kysely';
import type { Actor, Scope } from '../../../contracts/identity.ts';
import { actorOf } from '../../identity/users.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Lane } from '../outbox/lanes.ts';

export type WebhookRow = Selectable<Database['webhooks']>;

export function secretNameOf(webhookId: string): string {
  return `webhook.${webhookId}.secret`;
}

export function webhookLane(target: string): Lane {
  return { channel: 'webhook', target };
}

export function findWebhook(db: Db, id: string): Promise<WebhookRow | undefined> {
  return db.selectFrom('webhooks').selectAll().where('id', '=', id).executeTakeFirst();
}

export function scopesOf({ scopes }: WebhookRow): Scope[] {
  return JSON.parse(scopes) as Scope[];
}

/** It sees what its owner does now, and no more than the key that made it. */
export function viewerOf(db: Db, webhook: WebhookRow): Promise<Actor> {
  return actorOf(db, webhook.ownerId, scopesOf(webhook));
}
