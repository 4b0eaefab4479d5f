// One task with nobody at the keyboard, and an exit code that says how it went.
import type { Run } from '../../backend/acceptance/run-records.ts';
import { deleteChat, getChat } from '../../backend/agent/chats/chats.ts';
import { finalOutputOf } from '../../backend/agent/turn/final-output.ts';
import { readTask } from '../../backend/decisions/task-records.ts';
import { taskInBrief } from '../../backend/decisions/task-text.ts';
import type { Chat, NoticeKind } from '../../contracts/chat.ts';
import type { Task } from '../../contracts/task.ts';
import { printNote } from '../output.ts';
import { stopRequested } from '../stopping.ts';
import { nobody, theQueue } from './asking.ts';
import { Driver } from './driving.ts';
import type { Asker, Notice, TurnEnd } from './driving.ts';
import type { Desk } from './finding.ts';
import type { Ending, JsonPrinter } from './json-printers.ts';
import type { ChatFlags } from './opening.ts';
import { statusOf, usageOf } from './slash-commands.ts';
import { printStyled, TextPrinter } from './text-printer.ts';

const INTERRUPTED = 130;
const FAILURES: NoticeKind[] = ['error', 'no_model', 'cancelled', 'check_failed'];

export interface HeadlessFlags extends ChatFlags {
  wait?: boolean;
  quiet?: boolean;
  stats?: boolean;
}

type Outcome = Pick<Ending, 'error' | 'more'> & { note?: string };

export function blockedText(task: Task, chatId: string): string {
  return [
    `It needs your answer to the task ${taskInBrief(task)}`,
    `Answer it:   goosefactory queue approve ${task.id}`,
    `Then go on:  goosefactory run -r --session-id ${chatId}`,
    'With --wait, a run waits for the answer. With GOOSE_MODE=auto, its tools run unasked.',
  ].join('\n');
}

export function withSetupAdvice({ kind, text }: Notice): string {
  if (kind !== 'no_model') return text;
  return 'No model is set up. Run `goosefactory configure`, or `goosefactory import goose` if you use Goose.';
}

function outcomeOf({ blockedBy, notice }: TurnEnd, chatId: string): Outcome {
  if (blockedBy) return { error: blockedText(blockedBy, chatId), more: { task_id: blockedBy.id } };
  if (!notice || notice.kind === 'extension') return {};
  const text = withSetupAdvice(notice);
  return FAILURES.includes(notice.kind) ? { error: text } : { note: text };
}

/** Only the store's verdict on the run makes a verified command succeed. */
async function verdictOf(
  { backend: { store } }: Desk,
  chatId: string,
  { error, note }: Outcome,
  { asker, stopped }: { asker: Asker; stopped: AbortSignal },
): Promise<Outcome> {
  const [{ closeRunOfChat }, { verdictText }] = await Promise.all([
    import('../../backend/acceptance/chat-runs.ts'),
    import('../../backend/acceptance/gate.ts'),
  ]);
  const reason = error ?? note ?? 'The turn ended before its checks.';
  const close = (): Promise<Run | undefined> => closeRunOfChat(store, chatId, reason);
  let run = await close();
  if (run?.status === 'review_required' && run.taskId) {
    await asker(await readTask(store.db, run.taskId), stopped).catch((cause: unknown) => {
      if (!stopped.aborted) throw cause;
    });
    run = await close();
  }
  if (!run) return { error: reason };
  const { id, status, folder, taskId } = run;
  const more = { acceptance: { run_id: id, outcome: status, evidence: folder, task_id: taskId } };
  const task = status === 'review_required' ? [`See it: goosefactory queue show ${taskId}`] : [];
  const text = [verdictText(run), ...task, `Evidence: ${folder}`].join('\n');
  // This turn may have failed before it could open a run of its own.
  if (error !== undefined && !text.includes(error)) return { error };
  return status === 'accepted' ? { note: text, more } : { error: text, more };
}

export async function runHeadless(
  desk: Desk,
  chat: Chat,
  flags: HeadlessFlags,
  { text, json }: { text?: string; json?: JsonPrinter },
): Promise<void> {
  const { backend, owner } = desk;
  const startedAt = performance.now();
  const asker = flags.wait ? theQueue(desk) : nobody;
  using driver = await Driver.open(desk, chat, json ?? new TextPrinter(flags));
  const stopped = new AbortController();
  void stopRequested().then(() => {
    stopped.abort();
    driver.cancel();
  });
  if (!flags.quiet && !json) printStyled('dim', statusOf(chat));

  let end: TurnEnd = chat.status === 'idle' ? {} : await driver.finishTurn(asker);
  if (text !== undefined && !end.blockedBy && !stopped.signal.aborted) {
    end = await driver.say(text, asker);
  }
  let outcome = outcomeOf(end, chat.id);
  if (stopped.signal.aborted) outcome = { error: 'Stopped.' };
  if (chat.verify !== null && !end.blockedBy) {
    outcome = await verdictOf(desk, chat.id, outcome, { asker, stopped: stopped.signal });
  }

  const { error, note } = outcome;
  const after = await getChat(backend, owner, chat.id);
  const finalOutput = error ? undefined : await finalOutputOf(backend.store.db, chat.id);
  const isKept = flags.session !== false || end.blockedBy !== undefined;
  const more = { ...outcome.more, session_id: isKept ? chat.id : undefined };
  if (note) printNote(note);
  if (flags.stats) {
    printNote(`${((performance.now() - startedAt) / 1000).toFixed(1)} s, ${usageOf(after)}`);
  }
  await json?.end({ chatId: chat.id, usage: after.usage, finalOutput, error, more });
  if (!json && finalOutput) process.stdout.write(`${finalOutput}\n`);
  if (!isKept) await deleteChat(backend, owner, chat.id);
  if (error === undefined) return;
  printNote(`error: ${error}`);
  process.exitCode = stopped.signal.aborted ? INTERRUPTED : 1;
}
