// A task as a Signal message, and which task a reply is about.
import type { Selectable } from 'kysely';
import { splitAtHidden } from '../../../contracts/hidden-characters.ts';
import { traitsOf } from '../../../contracts/task-kinds.ts';
import type { Task } from '../../../contracts/task.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { sectionsOf } from '../../decisions/task-text.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { newCode } from './codes.ts';
import type { ContactRow } from './contact-records.ts';

const CODE_LENGTH = 4;
const MAX_SHOWN = 1400;
/** A task that came this shortly before another may be the one that a bare yes was meant for. */
const CROSSING_MS = 10 * 60_000;
const ANSWER = /^(?:(yes|y|approve|approved)|no|n|reject|rejected)(?:[.!]*$|[\s,.:!]+(.*)$)/is;

type PromptRow = Selectable<Database['signalPrompts']>;

export interface Reply {
  decision: 'approved' | 'rejected';
  notes: string | undefined;
  /** Missing if it could be about several. */
  prompt: PromptRow | undefined;
  hasCode: boolean;
}

/** Each line is marked and hidden characters are named, so a model's text cannot pass for ours. */
function detailsOf({ context }: Task): string {
  const warning = 'warning' in context ? context.warning : undefined;
  const isCall = context.kind === 'tool_call';
  const sections = {
    Warning: warning,
    Summary: isCall ? undefined : context.summary,
    Details: context.details,
    ...sectionsOf(context),
  };
  const text = Object.entries(sections)
    .flatMap(([name, value]) => (value ? `${name}: ${value}` : []))
    .join('\n');
  const shown = splitAtHidden(text).map((piece, index) => (index % 2 ? `[${piece}]` : piece));
  return shown.join('').replaceAll(/^/gm, '| ');
}

/** A yes by reply is only for what the message shows whole, and what needs no form. */
export function mayApprove(task: Task): boolean {
  return (
    traitsOf(task.context).batchActions.includes('approve') && detailsOf(task).length <= MAX_SHOWN
  );
}

/** As in the window, production asks for more than one word. */
export function needsCode({ context }: Task): boolean {
  return context.kind === 'gate' && context.deploysTo === 'production';
}

export function promptText(title: string, task: Task, code: string, link: string | null): string {
  const yes = needsCode(task)
    ? `This deploys to production. Send "yes ${code}" to approve`
    : `Reply "yes ${code}" to approve`;
  const how = mayApprove(task)
    ? `${yes}, or "no ${code}" with a reason.`
    : `Open it to approve it, or reply "no ${code}" with a reason.`;
  const parts = [oneLine(title), shorten(detailsOf(task), MAX_SHOWN), how, link];
  return parts.filter(Boolean).join('\n\n');
}

/** The code is random and is told only to the phone, so no agent can write a message that has it. */
export async function codeFor(
  tx: Transaction,
  about: Pick<PromptRow, 'contactId' | 'taskId' | 'deliveryId'>,
): Promise<string> {
  const { contactId, taskId, deliveryId } = about;
  const theirs = tx.db.selectFrom('signalPrompts').select(['code', 'deliveryId']);
  const rows = await theirs.where('contactId', '=', contactId).execute();
  const own = rows.find((row) => row.deliveryId === deliveryId);
  if (own) return own.code;
  let code: string;
  // One with a digit cannot be a word of a reason.
  do code = newCode(CODE_LENGTH);
  while (!/\d/.test(code) || rows.some((row) => row.code === code));
  const prompt = { contactId, taskId, deliveryId, code, isAnswered: 0 } as const;
  await tx.db.insertInto('signalPrompts').values(prompt).execute();
  return code;
}

/** Gives nothing for a message that is no answer to a task, and so is for the agent. */
export async function replyIn(
  db: Db,
  contact: ContactRow,
  { body, quotedAt, sentAt }: { body: string; quotedAt: number | null; sentAt: number },
): Promise<Reply | undefined> {
  const [isAnswer, isYes, rest = ''] = ANSWER.exec(body) ?? [];
  if (!isAnswer) return undefined;
  const decision = isYes ? 'approved' : 'rejected';
  const prompts = await db
    .selectFrom('signalPrompts')
    .innerJoin('tasks', 'tasks.id', 'signalPrompts.taskId')
    .selectAll('signalPrompts')
    .select('tasks.open')
    .where('contactId', '=', contact.id)
    .execute();

  const [, word = '', after] = /^(\w*)[\s,.:!]*(.*)$/s.exec(rest) ?? [];
  const named = prompts.find(({ code }) => code === word.toUpperCase());
  if (named) return { decision, notes: after || undefined, prompt: named, hasCode: true };
  const answer = { decision, notes: rest || undefined, hasCode: false } as const;
  const meant = prompts.find(
    (each) => each.sentAt !== null && each.sentAt === (quotedAt ?? contact.lastSentAt),
  );
  if (!meant?.sentAt) return undefined;
  // "Yes, but first…" is no approval.
  if (isYes && rest) return { ...answer, prompt: undefined };
  if (quotedAt !== null) return { ...answer, prompt: meant };

  // With neither a code nor a quote, there must be nothing else that it could mean.
  if (meant.isAnswered) return undefined;
  const since = meant.sentAt - CROSSING_MS;
  const settled = new Set(
    prompts.filter(({ isAnswered }) => isAnswered).map(({ taskId }) => taskId),
  );
  const hasRival = prompts.some(
    (each) =>
      each.taskId !== meant.taskId &&
      !settled.has(each.taskId) &&
      (each.open || (each.sentAt ?? 0) > since),
  );
  return { ...answer, prompt: hasRival || sentAt < meant.sentAt ? undefined : meant };
}

/** Those of closed tasks are kept for a while, so that a late answer is told why it did nothing. */
export async function prunePrompts({ db }: Transaction, contactId: string): Promise<void> {
  await db
    .deleteFrom('signalPrompts')
    .where('contactId', '=', contactId)
    .where('sentAt', '<', Date.now() - 7 * 24 * 60 * 60_000)
    .where('taskId', 'not in', db.selectFrom('tasks').select('id').where('open', '=', 1))
    .execute();
}
