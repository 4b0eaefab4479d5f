// A key for each agent. It opens the Signal tools, and nothing else.
import { randomBytes } from 'node:crypto';
import type { Actor } from '../../../contracts/identity.ts';
import type { NewSignalAgent, SignalAgent } from '../../../contracts/signal.ts';
import { AppError, notFound } from '../../base/errors.ts';
import { isAdmin, requireManaging } from '../../identity/access.ts';
import { hashSecret } from '../../identity/credentials.ts';
import { actorOf } from '../../identity/users.ts';
import { newId } from '../../store/ids.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';

const PREFIX = 'gfs_';

export interface KeyHolder {
  /** Who the audit trail names. */
  agent: Actor;
  /** The agent reads no more than they could. */
  maker: Actor;
}

export function addAgent(store: Store, actor: Actor, name: string): Promise<NewSignalAgent> {
  requireManaging(actor);
  const key = PREFIX + randomBytes(32).toString('base64url');
  return store.write(actor, async (tx) => {
    const namesake = tx.db.selectFrom('signalAgents').select('id').where('name', '=', name);
    if (await namesake.executeTakeFirst()) {
      throw new AppError('CONFLICT', `There is an agent named ${name} already.`);
    }
    const agent = { id: newId(), name, lastUsedAt: null, createdAt: tx.now };
    await tx.db
      .insertInto('signalAgents')
      .values({ ...agent, hash: hashSecret(key), createdBy: actor.id })
      .execute();
    const about = { entityType: 'signal', entityId: agent.id, data: { name } };
    await tx.emit({ type: 'signal.key_created', ...about });
    return { ...agent, key };
  });
}

export function listAgents({ db }: Store, actor: Actor): Promise<SignalAgent[]> {
  requireManaging(actor);
  const agents = db.selectFrom('signalAgents').select(['id', 'name', 'lastUsedAt', 'createdAt']);
  return agents.orderBy('id').execute();
}

export function removeAgent(store: Store, actor: Actor, id: string): Promise<void> {
  requireManaging(actor);
  return store.write(actor, async (tx) => {
    const removed = tx.db.deleteFrom('signalAgents').where('id', '=', id).returning('name');
    const data = await removed.executeTakeFirst();
    if (!data) throw notFound('Signal agent', id);
    await tx.emit({ type: 'signal.key_revoked', entityType: 'signal', entityId: id, data });
  });
}

/** A key ends with its maker's right to make one. */
export async function holderOf(db: Db, key: string | undefined): Promise<KeyHolder> {
  const found = db
    .selectFrom('signalAgents')
    .selectAll()
    .where('hash', '=', hashSecret(key ?? ''));
  const row = await found.executeTakeFirst();
  const maker = row && (await actorOf(db, row.createdBy));
  if (!row || !maker || !isAdmin(maker)) {
    const message = 'This takes a Signal key. Make one with: goosefactory signal add-agent NAME';
    throw new AppError('UNAUTHORIZED', message);
  }
  return { agent: { id: row.id, name: row.name, type: 'agent', role: 'agent', scopes: [] }, maker };
}
