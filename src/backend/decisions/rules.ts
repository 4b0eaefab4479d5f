import type { Selectable } from 'kysely';
import type { Actor } from '../../contracts/identity.ts';
import type { RuleScope, StandingRule } from '../../contracts/permission.ts';
import type { Task } from '../../contracts/task.ts';
import { notFound } from '../base/errors.ts';
import { requireScope } from '../identity/access.ts';
import { visibleTo } from '../identity/visibility.ts';
import { newId } from '../store/ids.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { scopeCovers } from './rule-patterns.ts';
import { trustedKindOf } from './trust.ts';
import type { Call } from './trust.ts';

/** What a rule that the queue proposed has beyond one that a person wrote. */
interface Earned {
  callKind: string;
  argumentNames: string[];
}

function toRule(row: Selectable<Database['rules']>): StandingRule {
  return {
    ...row,
    patterns: JSON.parse(row.patterns) as RuleScope['patterns'],
    argumentNames: row.argumentNames === null ? null : (JSON.parse(row.argumentNames) as string[]),
  };
}

/** Whose chats a task's answer can make or break a rule for. */
export function personOf({ actor }: Transaction, { privateTo }: Task): string {
  return privateTo ?? actor.id;
}

type RuleKey = Pick<StandingRule, 'id' | 'ownerId' | 'toolId'>;

function emitRuleEvent(tx: Transaction, type: string, rule: RuleKey, more?: object): Promise<void> {
  const { id: ruleId, ownerId: privateTo, toolId } = rule;
  const data = { ruleId, toolId, ...more };
  return tx.emit({ type, entityType: 'rule', entityId: ruleId, privateTo, data });
}

export async function rulesOfTool(
  db: Db,
  ownerId: string,
  toolId: string,
): Promise<StandingRule[]> {
  const rows = await db
    .selectFrom('rules')
    .selectAll()
    .where((where) => where.and({ ownerId, toolId }))
    .execute();
  return rows.map(toRule);
}

/** It is the rule of whoever the task was put to. Adding one that is in force changes nothing. */
export async function addRule(
  tx: Transaction,
  task: Task,
  toolId: string,
  scope: RuleScope,
  earned?: Earned,
): Promise<void> {
  const stored = {
    ownerId: personOf(tx, task),
    toolId,
    patterns: JSON.stringify(scope.patterns),
    folder: scope.folder,
    callKind: earned?.callKind ?? null,
    argumentNames: earned ? JSON.stringify(earned.argumentNames) : null,
    suspendedAt: null,
  };
  const others = await tx.db.selectFrom('rules').selectAll().where('toolId', '=', toolId).execute();
  const fields = Object.keys(stored) as (keyof typeof stored)[];
  if (others.some((rule) => fields.every((field) => rule[field] === stored[field]))) return;
  const id = newId();
  await tx.db
    .insertInto('rules')
    .values({ id, ...stored, createdBy: tx.actor.id, createdAt: tx.now, uses: 0 })
    .execute();
  await emitRuleEvent(tx, 'rule.created', { id, ...stored }, scope);
}

/** Whether the rule's terms take in the call, suspended or not. */
export function ruleCovers(
  rule: RuleScope & Pick<StandingRule, 'callKind' | 'argumentNames'>,
  call: Call,
): boolean {
  const { callKind, argumentNames } = rule;
  return (
    scopeCovers(rule, call.cwd, call.input) &&
    Object.keys(call.input).every((name) => argumentNames?.includes(name) ?? true) &&
    (callKind === null || callKind === trustedKindOf(call))
  );
}

export async function findRule(
  db: Db,
  ownerId: string,
  call: Call,
): Promise<StandingRule | undefined> {
  const rules = await rulesOfTool(db, ownerId, call.toolId);
  return rules.find((rule) => rule.suspendedAt === null && ruleCovers(rule, call));
}

export async function recordRuleUse(tx: Transaction, id: string, callId: string): Promise<void> {
  const used = await tx.db
    .updateTable('rules')
    .set((column) => ({ uses: column('uses', '+', 1), lastUsedAt: tx.now }))
    .where('id', '=', id)
    .returning(['id', 'ownerId', 'toolId'])
    .executeTakeFirst();
  if (used) await emitRuleEvent(tx, 'rule.used', used, { callId });
}

/** Only earned rules have a kind: one that a person wrote stands until they revoke it. */
export async function suspendRules(tx: Transaction, kind: string, task: Task): Promise<void> {
  const suspended = await tx.db
    .updateTable('rules')
    .set({ suspendedAt: tx.now, suspendedBy: task.id })
    .where((where) => where.and({ callKind: kind, ownerId: personOf(tx, task) }))
    .where('suspendedAt', 'is', null)
    .returning(['id', 'ownerId', 'toolId'])
    .execute();
  for (const rule of suspended)
    await emitRuleEvent(tx, 'rule.suspended', rule, { taskId: task.id });
}

export async function resumeRuleIn(tx: Transaction, id: string): Promise<StandingRule | undefined> {
  const row = await tx.db
    .updateTable('rules')
    .set({ suspendedAt: null, suspendedBy: null })
    .where(visibleTo(tx.actor, 'ownerId'))
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
  if (row) await emitRuleEvent(tx, 'rule.resumed', row);
  return row && toRule(row);
}

export async function resumeRule(store: Store, actor: Actor, id: string): Promise<StandingRule> {
  requireScope(actor, 'tasks:approve');
  const rule = await store.write(actor, (tx) => resumeRuleIn(tx, id));
  if (!rule) throw notFound('rule', id);
  return rule;
}

export async function listRules(store: Store, actor: Actor): Promise<StandingRule[]> {
  requireScope(actor, 'tasks:read');
  const rows = await store.db
    .selectFrom('rules')
    .selectAll()
    .where(visibleTo(actor, 'ownerId'))
    .orderBy('id', 'desc')
    .execute();
  return rows.map(toRule);
}

export async function revokeRule(store: Store, actor: Actor, id: string): Promise<void> {
  requireScope(actor, 'tasks:approve');
  await store.write(actor, async (tx) => {
    const row = await tx.db
      .deleteFrom('rules')
      .where(visibleTo(actor, 'ownerId'))
      .where('id', '=', id)
      .returningAll()
      .executeTakeFirst();
    if (!row) throw notFound('rule', id);
    await emitRuleEvent(tx, 'rule.revoked', row);
  });
}
