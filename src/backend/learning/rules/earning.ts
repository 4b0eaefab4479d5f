// A run of like approvals becomes a proposed rule, and a rejection takes the trust back.
import type { JsonObject } from '../../../contracts/common.ts';
import type { RuleContext } from '../../../contracts/learning-tasks.ts';
import type { Answer, Task, ToolCallContext } from '../../../contracts/task.ts';
import { plural } from '../../base/plural.ts';
import { shorten } from '../../base/text.ts';
import { ask, withdraw } from '../../decisions/asking.ts';
import { personOf, ruleCovers, rulesOfTool, suspendRules } from '../../decisions/rules.ts';
import { roleOf, trustedKindOf } from '../../decisions/trust.ts';
import type { Call } from '../../decisions/trust.ts';
import { flag } from '../../store/schema.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { likenessOf, narrowestScope } from './likeness.ts';

const APPROVALS_TO_EARN = 5;
const APPROVALS_TO_RESUME = 2;
const VERDICTS_CONSULTED = 300;
const DECISIONS_SHOWN = 20;

/** One person's calls of one kind. */
interface Kind {
  ownerId: string;
  callKind: string;
}

interface Verdict {
  taskId: string;
  call: Call;
  likeness: string;
  summary: string;
  isApproved: boolean;
  isSpent: boolean;
  at: string;
}

function callOf({ toolId, annotations, cwd, arguments: input }: ToolCallContext): Call {
  return { toolId, annotations, cwd, input };
}

function withoutProse(call: Call): JsonObject {
  const entries = Object.entries(call.input);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, roleOf(call, name, value) === 'prose' ? '' : value]),
  );
}

async function latestVerdicts(db: Db, like: Call, kind: Kind): Promise<Verdict[]> {
  const rows = await db
    .selectFrom('callVerdicts')
    .selectAll()
    .where((where) => where.and(kind))
    .orderBy('createdAt', 'desc')
    .limit(VERDICTS_CONSULTED)
    .execute();
  return rows.map((row) => ({
    ...row,
    call: { ...like, cwd: row.cwd, input: JSON.parse(row.input) as JsonObject },
    isApproved: row.approved === 1,
    isSpent: row.isSpent === 1,
    at: row.createdAt,
  }));
}

function proposalsOf(db: Db, { ownerId, callKind }: Kind) {
  return db
    .selectFrom('ruleProposals')
    .innerJoin('tasks', 'tasks.id', 'ruleProposals.taskId')
    .select(['taskId', 'likeness', 'open'])
    .where((where) => where.and({ callKind, privateTo: ownerId }))
    .where((where) => where.or([where('open', '=', 1), where('decision', '=', 'rejected')]))
    .execute();
}

async function spend(tx: Transaction, which: Kind & { likeness?: string }): Promise<void> {
  await tx.db
    .updateTable('callVerdicts')
    .set({ isSpent: 1 })
    .where((where) => where.and({ ...which, isSpent: 0 }))
    .execute();
}

function summaryOf({ toolId, rule }: Pick<RuleContext, 'toolId' | 'rule'>): string {
  const terms = Object.entries(rule.patterns).map(([name, pattern]) => `${name} is ${pattern}`);
  const when = terms.length > 0 ? ` when ${terms.join(' and ')}` : '';
  return shorten(`Run ${toolId} without asking${when}, in ${rule.folder}`, 500);
}

async function proposalFor(
  db: Db,
  call: Call,
  kind: Kind,
  likeness: string,
): Promise<RuleContext | undefined> {
  const { ownerId, callKind } = kind;
  // One that is open, or that the person turned down.
  if ((await proposalsOf(db, kind)).some((each) => each.likeness === likeness)) return undefined;
  const verdicts = await latestVerdicts(db, call, kind);
  const run = verdicts.filter((each) => each.likeness === likeness && !each.isSpent);
  const known = (await rulesOfTool(db, ownerId, call.toolId)).filter((rule) =>
    ruleCovers(rule, call),
  );
  if (known.some(({ suspendedAt }) => suspendedAt === null)) return undefined;
  const [suspended] = known;
  if (run.length < (suspended ? APPROVALS_TO_RESUME : APPROVALS_TO_EARN)) return undefined;

  const { patterns, folder } =
    suspended ??
    narrowestScope(
      call,
      run.map((each) => each.call),
    );
  const argumentNames = suspended?.argumentNames ?? Object.keys(call.input).sort();
  const terms = { toolId: call.toolId, rule: { patterns, folder }, callKind, argumentNames };
  const covered = verdicts.filter((each) => ruleCovers({ ...terms, ...terms.rule }, each.call));
  if (!covered.every(({ isApproved }) => isApproved)) return undefined;
  return {
    kind: 'rule',
    summary: summaryOf(terms),
    details: `It would have made ${plural(covered.length, 'past decision')} as you did. A rejection of a call of its kind suspends it.`,
    ...terms,
    resumes: suspended?.id,
    wouldHaveMade: covered
      .slice(0, DECISIONS_SHOWN)
      .map(({ taskId, summary, at }) => ({ taskId, summary, at })),
    wouldHaveMadeCount: covered.length,
  };
}

/** This holds even while nothing is recorded. */
export async function loseTrust(tx: Transaction, task: Task): Promise<void> {
  const { context } = task;
  const callKind = context.kind === 'tool_call' && trustedKindOf(callOf(context));
  if (!callKind) return;
  const kind = { ownerId: personOf(tx, task), callKind };
  await suspendRules(tx, callKind, task);
  await spend(tx, kind);
  for (const { taskId, open } of await proposalsOf(tx.db, kind)) {
    if (open) await withdraw(tx, taskId, 'A call of its kind was rejected.');
  }
}

export async function weighVerdict(tx: Transaction, task: Task, answer: Answer): Promise<void> {
  const { id: taskId, context } = task;
  if (context.kind !== 'tool_call' || context.warning) return;
  const call = callOf(context);
  const callKind = trustedKindOf(call);
  if (!callKind) return;
  const kind = { ownerId: personOf(tx, task), callKind };
  const likeness = likenessOf(call, callKind);
  // A call that had to be edited was not fit to run as it was.
  const isApproved = answer.decision === 'approved' && !answer.decisionData?.arguments;
  await tx.db
    .insertInto('callVerdicts')
    .values({
      taskId,
      ...kind,
      likeness,
      cwd: call.cwd,
      input: JSON.stringify(withoutProse(call)),
      summary: context.summary,
      approved: flag(isApproved),
      isSpent: 0,
      createdAt: tx.now,
    })
    .execute();
  const proposal = isApproved && (await proposalFor(tx.db, call, kind, likeness));
  if (proposal || !isApproved) await spend(tx, { ...kind, likeness });
  if (!proposal) return;
  const { id } = await ask(tx, {
    type: 'decision',
    title: `${proposal.resumes ? 'Resume' : 'Add'} a standing rule for ${shorten(call.toolId, 80)}?`,
    priority: 'low',
    assigneeId: kind.ownerId,
    context: proposal,
  });
  await tx.db.insertInto('ruleProposals').values({ taskId: id, callKind, likeness }).execute();
}
