// Which model takes a step: the chat's own, the lead or the planner.
import type { Config } from '../../config/config.ts';
import type { Db } from '../../store/schema.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { readEntries, textOf } from '../chats/journal.ts';
import type { JournalEntry } from '../chats/journal.ts';
import type { ModelChoice } from '../providers/model.ts';

const PLAN_COMMAND = /^\s*\/plan(\s|$)/;
const LEAD_DEFAULTS = { TURNS: 3, FAILURE_THRESHOLD: 2, FALLBACK_TURNS: 2 };

export const PLANNING = `The person began with /plan, so act on nothing yet. If you cannot plan without knowing more, ask all your questions at once. Otherwise give a numbered plan that another agent could carry out without you, and end by asking whether to go ahead.`;

export function modelFor(
  config: Config,
  role: 'LEAD' | 'PLANNER',
  own: ModelChoice,
): ModelChoice | undefined {
  const model = config.get(`GOOSE_${role}_MODEL`);
  const provider = config.get(`GOOSE_${role}_PROVIDER`) ?? own.provider;
  return model ? { provider, model } : undefined;
}

export async function wantsPlan(db: Db, chat: ChatRow): Promise<boolean> {
  if (chat.steps > 0) return false;
  const { id = '' } =
    (await db
      .selectFrom('messages')
      .select('id')
      .where('chatId', '=', chat.id)
      .where('role', '!=', 'system')
      .orderBy('position', 'desc')
      .limit(1)
      .executeTakeFirst()) ?? {};
  const [last] = await readEntries(db, chat.id, { id });
  return last?.role === 'user' && PLAN_COMMAND.test(textOf(last.parts));
}

/** The latest first. */
async function latestSteps(db: Db, chatId: string, count: number): Promise<JournalEntry[]> {
  const rows = await db
    .selectFrom('messages')
    .select('position')
    .where('chatId', '=', chatId)
    .where('role', '=', 'assistant')
    .orderBy('position', 'desc')
    .limit(count)
    .execute();
  const entries = await readEntries(db, chatId, { after: (rows.at(-1)?.position ?? 1) - 1 });
  return entries.filter(({ role }) => role === 'assistant').reverse();
}

/** The lead takes a chat's first steps, and a few more after the worker's calls fail in a row. */
export async function isLeadsTurn(
  db: Db,
  config: Config,
  chatId: string,
  lead: ModelChoice,
): Promise<boolean> {
  const setting = (name: keyof typeof LEAD_DEFAULTS): number =>
    Math.floor(config.getNumber(`GOOSE_LEAD_${name}`) ?? LEAD_DEFAULTS[name]);
  const [first, threshold, fallback] = [
    setting('TURNS'),
    setting('FAILURE_THRESHOLD'),
    setting('FALLBACK_TURNS'),
  ];
  const steps = await latestSteps(db, chatId, Math.max(first, threshold + fallback));
  if (steps.length < first) return true;
  const isWorkers = ({ provider, model }: JournalEntry): boolean =>
    provider !== lead.provider || model !== lead.model;
  const taken = steps.findIndex(isWorkers);
  if (taken < 0 || taken >= fallback || threshold === 0) return false;
  const failures = steps
    .slice(taken, taken + threshold)
    .filter((step) => isWorkers(step) && step.calls.some(({ status }) => status === 'failed'));
  return failures.length === threshold;
}
