// A recipe's `retry`: shell commands judge the turn, and a failure starts it over.
import type { RecipeSetup } from '../../../contracts/recipe-setup.ts';
import { fenced, oneLine, shorten } from '../../base/text.ts';
import { runTool } from '../../extensions/builtins/requests.ts';
import type { Children } from '../../extensions/process/children.ts';
import type { Db } from '../../store/schema.ts';
import { setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { readEntries, textOf } from '../chats/journal.ts';
import { resultText } from '../context/results.ts';
import type { Judgement, TurnCheck } from '../turn/checks.ts';
import type { Turn } from '../turn/turn.ts';

const SOURCE = 'Retry';
const CHECK_SECONDS = 300;
const ON_FAILURE_SECONDS = 600;
const KEPT_OUTPUT = 2000;

type Retry = NonNullable<RecipeSetup['retry']>;
/** Gives the end of what it printed, if it failed. */
type Shell = (command: string, seconds: number) => Promise<string | undefined>;

function shellOf({ agent, live, signal }: Turn, { cwd }: ChatRow, children: Children): Shell {
  return async (command, timeout) => {
    live.setActivity(`Running: ${shorten(oneLine(command), 80)}`);
    const { shell } = await import('../../extensions/builtins/developer/shell.ts');
    const place = { cwd, children, paths: agent.config.paths, variables: {}, timeout };
    const run = { ...place, signal, print() {}, confirm: async () => 'unasked' as const };
    const result = await runTool(shell, { command }, run);
    signal.throwIfAborted();
    return result.isError ? resultText(result).slice(-KEPT_OUTPUT).toWellFormed() : undefined;
  };
}

/** `request` is what to start over with. A later message, or one with files, needs its history. */
async function attemptOf(db: Db, chatId: string): Promise<{ retries: number; request?: string }> {
  const said = await db
    .selectFrom('messages')
    .select('position')
    .where('chatId', '=', chatId)
    .where('role', '=', 'user')
    .orderBy('position', 'desc')
    .limit(2)
    .execute();
  const [message, ...later] = await readEntries(db, chatId, {
    after: (said[0]?.position ?? 1) - 1,
  });
  const retries = later.filter(
    ({ parts: [part] }) => part?.type === 'follow_up' && part.source.startsWith(SOURCE),
  ).length;
  const standsAlone = said.length === 1 && message?.parts.every(({ type }) => type === 'text');
  return { retries, request: message && standsAlone ? textOf(message.parts) : undefined };
}

async function judge(turn: Turn, chatId: string, retry: Retry, run: Shell): Promise<Judgement> {
  const { config, store } = turn.agent;
  const seconds =
    retry.timeoutSeconds ?? config.getNumber('GOOSE_RECIPE_RETRY_TIMEOUT_SECONDS') ?? CHECK_SECONDS;
  for (const command of retry.checks) {
    const output = await run(command, seconds);
    if (output === undefined) continue;
    const { retries, request } = await attemptOf(store.db, chatId);
    if (retries >= retry.maxRetries) {
      const text = `Maximum retry attempts (${retries}) exceeded. The check \`${command}\` still fails:\n${output}`;
      return { type: 'fail', text };
    }
    const patience =
      retry.onFailureTimeoutSeconds ??
      config.getNumber('GOOSE_RECIPE_ON_FAILURE_TIMEOUT_SECONDS') ??
      ON_FAILURE_SECONDS;
    const trouble = retry.onFailure?.trim() && (await run(retry.onFailure, patience));
    if (trouble) {
      return {
        type: 'fail',
        text: `The on_failure command \`${retry.onFailure}\` failed:\n${trouble}`,
      };
    }
    return {
      type: 'revise',
      source: `${SOURCE} ${retries + 1} of ${retry.maxRetries}, since \`${shorten(oneLine(command), 60)}\` failed,`,
      text: request ?? `The check \`${command}\` failed. Try again.\n${fenced(output)}`,
      afresh: request !== undefined,
    };
  }
  return { type: 'pass', note: "The recipe's checks passed." };
}

export function retryCheck(children: Children): TurnCheck {
  return {
    appliesTo: ({ recipe }) => Boolean(recipe?.retry?.checks.length),
    judge: (turn, chat) =>
      judge(turn, chat.id, setupOf(chat).recipe?.retry as Retry, shellOf(turn, chat, children)),
  };
}
