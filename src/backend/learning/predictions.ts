// The chance that a task is approved, and its score, set down before anyone looks at it.
import type { Actor } from '../../contracts/identity.ts';
import type { Calibration } from '../../contracts/learning.ts';
import type { Task } from '../../contracts/task.ts';
import { trustedKindOf } from '../decisions/trust.ts';
import { requireScope } from '../identity/access.ts';
import { visibleTo } from '../identity/visibility.ts';
import { flag } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { recordingIn } from './privacy.ts';

/** The wider group's figure counts as this many decisions of the narrower one's. */
const PRIOR_WEIGHT = 3;
/** Each decision fades the earlier ones, so about the last hundred count. */
const FADE = 0.99;
const EVEN_CHANCE = 0.5;
const MIDDLE_SCORE = 5.5;
const BINS = 5;
const NEEDED = 30;
const PREDICTIONS_JUDGED = 1000;

function traitsToGroupBy({ context, stageName }: Task): string[] {
  if (context.kind === 'tool_call') {
    const kind = trustedKindOf({ ...context, input: context.arguments });
    return [context.toolId, kind ?? 'risky'];
  }
  if (context.kind !== 'gate') return [];
  const { grade = '', testResults, build } = context;
  const quality = testResults?.failed ? 'failing' : grade;
  return [stageName ?? '', quality, build && build.version > 1 ? 'reworked' : 'first'];
}

/** From the widest, which has every task, to the narrowest. Each person's chats are apart. */
function groupsOf(task: Task): string[] {
  const path = [
    'all',
    task.privateTo ? `${task.context.kind} of ${task.privateTo}` : task.context.kind,
    ...traitsToGroupBy(task),
  ];
  return path.map((_, depth) => path.slice(0, depth + 1).join('/'));
}

function drawnTowards(prior: number, sum: number, count: number): number {
  return (sum + PRIOR_WEIGHT * prior) / (count + PRIOR_WEIGHT);
}

export async function predict(tx: Transaction, task: Task): Promise<void> {
  if (!(await recordingIn(tx.db)).decisions) return;
  const tallies = await tx.db
    .selectFrom('tallies')
    .selectAll()
    .where('key', 'in', groupsOf(task))
    .execute();
  const groups = tallies.sort((a, b) => a.key.length - b.key.length);
  let [chance, score] = [EVEN_CHANCE, MIDDLE_SCORE];
  groups.forEach((group, depth) => {
    // A group holds the next one's decisions too, and they must not count twice.
    const own = (name: Exclude<keyof typeof group, 'key'>): number =>
      Math.max(0, group[name] - (groups[depth + 1]?.[name] ?? 0));
    chance = drawnTowards(chance, Math.min(own('approvals'), own('decisions')), own('decisions'));
    score = Math.max(1, Math.min(10, drawnTowards(score, own('scoreSum'), own('scored'))));
  });
  const baseRate = drawnTowards(EVEN_CHANCE, groups[0]?.approvals ?? 0, groups[0]?.decisions ?? 0);
  await tx.db
    .insertInto('predictions')
    .values({ taskId: task.id, privateTo: task.privateTo, chance, score, baseRate })
    .execute();
}

/** Only a task's first yes or no counts. */
export async function settlePrediction(
  tx: Transaction,
  task: Task,
  isApproved: boolean,
  givenScore: number | undefined,
): Promise<void> {
  const approved = flag(isApproved);
  const settled = await tx.db
    .updateTable('predictions')
    .set({ approved, givenScore, settledAt: tx.now })
    .where('taskId', '=', task.id)
    .where('settledAt', 'is', null)
    .returning('taskId')
    .executeTakeFirst();
  if (!settled) return;
  const scored = flag(givenScore !== undefined);
  const added = { decisions: 1, approvals: approved, scored, scoreSum: givenScore ?? 0 };
  await tx.db
    .insertInto('tallies')
    .values(groupsOf(task).map((key) => ({ key, ...added })))
    .onConflict((conflict) =>
      conflict.column('key').doUpdateSet((column) => {
        const grown = (name: keyof typeof added, fade: number) =>
          column(column(`tallies.${name}`, '*', fade), '+', added[name]);
        const scoreFade = scored ? FADE : 1;
        return {
          decisions: grown('decisions', FADE),
          approvals: grown('approvals', FADE),
          scored: grown('scored', scoreFade),
          scoreSum: grown('scoreSum', scoreFade),
        };
      }),
    )
    .execute();
}

function mean<Item>(items: Item[], valueOf: (item: Item) => number): number | null {
  return items.length > 0
    ? items.reduce((sum, item) => sum + valueOf(item), 0) / items.length
    : null;
}

export async function getCalibration({ db }: Store, actor: Actor): Promise<Calibration> {
  requireScope(actor, 'learning:read');
  const rows = await db
    .selectFrom('predictions')
    .selectAll()
    .where('settledAt', 'is not', null)
    .where(visibleTo(actor))
    .orderBy('settledAt', 'desc')
    .limit(PREDICTIONS_JUDGED)
    .execute();
  const outcome = ({ approved }: (typeof rows)[number]): number => approved ?? 0;
  const binned = Map.groupBy(rows, ({ chance }) => Math.min(BINS - 1, Math.floor(chance * BINS)));
  const bins = Array.from(binned.values(), (bin) => ({
    predicted: mean(bin, ({ chance }) => chance) ?? 0,
    observed: mean(bin, outcome) ?? 0,
    count: bin.length,
  }));
  return {
    count: rows.length,
    needed: NEEDED,
    baseRate: mean(rows, outcome),
    brier: mean(rows, (row) => (row.chance - outcome(row)) ** 2),
    baseRateBrier: mean(rows, (row) => (row.baseRate - outcome(row)) ** 2),
    scoreError: mean(
      rows.filter(({ givenScore }) => givenScore !== null),
      ({ score, givenScore }) => Math.abs(score - (givenScore ?? 0)),
    ),
    bins: bins.sort((a, b) => a.predicted - b.predicted),
  };
}
