import type { Selectable } from 'kysely';
import type { JsonObject } from '../../contracts/common.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { RuleScope, StandingRule } from '../../contracts/permission.ts';
import { notFound } from '../base/errors.ts';
import { requireScope } from '../identity/access.ts';
import { newId } from '../store/ids.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { scopeCovers } from './rule-patterns.ts';

function toRule(row: Selectable<Database['rules']>): StandingRule {
  return { ...row, patterns: JSON.parse(row.patterns) as RuleScope['patterns'] };
}

function emitRuleEvent(tx: Transaction, type: string, ruleId: string, more: object): Promise<void> {
  return tx.emit({ type, entityType: 'rule', entityId: ruleId, data: { ruleId, ...more } });
}

/** Adding a rule that is already in force changes nothing. */
export async function addRule(tx: Transaction, toolId: string, scope: RuleScope): Promise<void> {
  const patterns = JSON.stringify(scope.patterns);
  const others = await tx.db.selectFrom('rules').selectAll().where('toolId', '=', toolId).execute();
  if (others.some((rule) => rule.patterns === patterns && rule.folder === scope.folder)) return;
  const id = newId();
  const made = { createdBy: tx.actor.id, createdAt: tx.now, uses: 0 };
  await tx.db
    .insertInto('rules')
    .values({ id, toolId, patterns, folder: scope.folder, ...made })
    .execute();
  await emitRuleEvent(tx, 'rule.created', id, { toolId, ...scope });
}

export async function findRule(
  db: Db,
  call: { toolId: string; cwd: string; input: JsonObject },
): Promise<StandingRule | undefined> {
  const rows = await db.selectFrom('rules').selectAll().where('toolId', '=', call.toolId).execute();
  return rows.map(toRule).find((rule) => scopeCovers(rule, call.cwd, call.input));
}

export async function recordRuleUse(tx: Transaction, id: string, callId: string): Promise<void> {
  await tx.db
    .updateTable('rules')
    .set((column) => ({ uses: column('uses', '+', 1), lastUsedAt: tx.now }))
    .where('id', '=', id)
    .execute();
  await emitRuleEvent(tx, 'rule.used', id, { callId });
}

export async function listRules(store: Store, actor: Actor): Promise<StandingRule[]> {
  requireScope(actor, 'tasks:read');
  const rows = await store.db.selectFrom('rules').selectAll().orderBy('id', 'desc').execute();
  return rows.map(toRule);
}

export async function revokeRule(store: Store, actor: Actor, id: string): Promise<void> {
  requireScope(actor, 'tasks:approve');
  await store.write(actor, async (tx) => {
    const row = await tx.db
      .deleteFrom('rules')
      .where('id', '=', id)
      .returningAll()
      .executeTakeFirst();
    if (!row) throw notFound('rule', id);
    await emitRuleEvent(tx, 'rule.revoked', id, { toolId: row.toolId });
  });
}
