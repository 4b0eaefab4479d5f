// What is private to one person, and who may hear of an event.
import { sql } from 'kysely';
import type { Expression, SqlBool } from 'kysely';
import type { Actor, Scope } from '../../contracts/identity.ts';
import type { LoggedEvent } from '../store/event-log.ts';

/** Any other kind of event is for those who may read the audit trail. */
const EVENT_SCOPES: Record<string, Scope> = {
  task: 'tasks:read',
  approval: 'tasks:read',
  pipeline: 'pipelines:read',
  deployment: 'pipelines:read',
  agent: 'pipelines:read',
  asset: 'assets:read',
  feedback: 'feedback:read',
  lesson: 'learning:read',
  chat: 'tasks:approve',
  rule: 'tasks:approve',
  recipe: 'tasks:approve',
  schedule: 'tasks:approve',
};

/** `privateTo` is a user's id, or null for what the whole team shares. */
export function isVisible(actor: Actor, privateTo: string | null): boolean {
  return privateTo === null || privateTo === actor.id || actor.seesAll === true;
}

/** `isVisible` as a query's condition. */
export function visibleTo(actor: Actor, column = 'privateTo'): Expression<SqlBool> {
  if (actor.seesAll) return sql`1 = 1`;
  return sql`(${sql.ref(column)} is null or ${sql.ref(column)} = ${actor.id})`;
}

/** The one check for everything that sends events out: sockets, webhooks and notices. */
export function maySeeEvent(actor: Actor, event: LoggedEvent): boolean {
  if (event.entityType === 'notification') {
    const { notification = event.data } = event.data as { notification?: object };
    return (notification as { userId?: string }).userId === actor.id;
  }
  const scope = EVENT_SCOPES[event.entityType] ?? 'audit:read';
  return actor.scopes.includes(scope) && isVisible(actor, event.privateTo);
}
