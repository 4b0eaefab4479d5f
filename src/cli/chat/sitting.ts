// A chat at the terminal: a line, a turn, and the next line.
import { latestRunOfChat } from '../../backend/acceptance/run-records.ts';
import { readChatRow, setupOf } from '../../backend/agent/chats/chat-records.ts';
import { createChat, deleteChat, getChat } from '../../backend/agent/chats/chats.ts';
import { lastPosition, readMessages, textOf } from '../../backend/agent/chats/journal.ts';
import { finalOutputOf } from '../../backend/agent/turn/final-output.ts';
import { AppError } from '../../backend/base/errors.ts';
import { readTask } from '../../backend/decisions/task-records.ts';
import type { Chat } from '../../contracts/chat.ts';
import { isUnderAgent } from '../agent-shell.ts';
import { printNote, printText } from '../output.ts';
import { nobody, thePerson } from './asking.ts';
import { Driver } from './driving.ts';
import type { Asker, TurnEnd } from './driving.ts';
import type { Desk } from './finding.ts';
import { blockedText, withSetupAdvice } from './headless.ts';
import { Keyboard } from './keyboard.ts';
import type { ChatFlags } from './opening.ts';
import { COMMAND_NAMES, obey, statusOf } from './slash-commands.ts';
import type { Sitting } from './slash-commands.ts';
import { printStyled, TextPrinter } from './text-printer.ts';

export interface SittingFlags extends ChatFlags {
  history?: boolean;
  quiet?: boolean;
}

async function showHistory({ backend, driver, printer }: Sitting): Promise<void> {
  for (const message of await readMessages(backend.store.db, driver.chatId, {})) {
    if (message.role === 'user') printStyled('bold', `› ${textOf(message.parts)}`);
    printer.message(message);
  }
}

async function reviewRun({ backend, driver }: Sitting, asker: Asker): Promise<void> {
  const { db } = backend.store;
  const taskId = (await latestRunOfChat(db, driver.chatId))?.taskId;
  if (!taskId) return;
  await asker(await readTask(db, taskId), new AbortController().signal);
  const { refreshEvidence } = await import('../../backend/acceptance/evidence.ts');
  const run = await latestRunOfChat(db, driver.chatId);
  if (run) await refreshEvidence(db, run.id);
}

async function showEnd(sitting: Sitting, asker: Asker, end: TurnEnd): Promise<void> {
  const { backend, driver } = sitting;
  const { blockedBy, notice } = end;
  if (blockedBy) throw new Unanswered(blockedText(blockedBy, driver.chatId));
  const answer = await finalOutputOf(backend.store.db, driver.chatId);
  if (answer) printText(answer);
  if (!notice || notice.kind === 'extension') return;
  printStyled(notice.kind === 'check_passed' ? 'green' : 'yellow', withSetupAdvice(notice));
  if (notice.kind === 'check_pending') await reviewRun(sitting, asker);
}

/** It ends the session, where another error only ends a line. */
class Unanswered extends AppError {
  constructor(message: string) {
    super('CONFLICT', message);
  }
}

async function converse(
  sitting: Sitting,
  keyboard: Keyboard,
  opening: { text?: string; hasOpenTurn: boolean },
): Promise<'new chat' | 'exit'> {
  const { driver } = sitting;
  // Under an agent's shell, whoever types is a model.
  const asker = isUnderAgent() ? nobody : thePerson(sitting, keyboard);
  async function takeTurn(text?: string): Promise<void> {
    keyboard.onInterrupt = () => driver.cancel();
    const end = await (text === undefined ? driver.finishTurn(asker) : driver.say(text, asker));
    keyboard.onInterrupt = () => keyboard.end();
    await showEnd(sitting, asker, end);
  }
  if (opening.hasOpenTurn) await takeTurn();
  if (opening.text?.trim()) await takeTurn(opening.text);
  for (;;) {
    keyboard.onInterrupt = () => keyboard.end();
    const line = await keyboard.message('› ');
    if (line === undefined) return 'exit';
    if (line.trim() === '') continue;
    try {
      const sequel = await obey(sitting, line);
      if (sequel === 'exit' || sequel === 'new chat') return sequel;
      if (sequel) await takeTurn(sequel === 'run the turn' ? undefined : sequel.say);
    } catch (error) {
      if (!(error instanceof AppError) || error instanceof Unanswered) throw error;
      printStyled('red', error.message);
    }
  }
}

async function chatLike({ backend, owner }: Desk, chatId: string): Promise<Chat> {
  const row = await readChatRow(backend.store.db, chatId);
  const { cwd, mode, provider, model, hidden } = row;
  const settings = { cwd, mode, provider: provider ?? undefined, model: model ?? undefined };
  const options = { origin: 'cli', setup: setupOf(row), hidden: hidden === 1 } as const;
  return createChat(backend, owner, settings, options);
}

async function leave({ backend, owner }: Desk, chatId: string, flags: SittingFlags): Promise<void> {
  const isEmpty = (await lastPosition(backend.store.db, chatId)) === 0;
  if (flags.session === false || (isEmpty && !flags.name)) {
    return deleteChat(backend, owner, chatId);
  }
  printStyled('dim', `To go on: goosefactory session -r --session-id ${chatId}`);
}

export async function sit(
  desk: Desk,
  first: Chat,
  flags: SittingFlags,
  text?: string,
): Promise<void> {
  using keyboard = new Keyboard(COMMAND_NAMES);
  const printer = new TextPrinter(flags);
  for (let chat: Chat | undefined = first; chat;) {
    using driver = await Driver.open(desk, chat, printer);
    const sitting = { ...desk, driver, printer };
    const isFirst: boolean = chat === first;
    printNote(statusOf(await getChat(desk.backend, desk.owner, chat.id)));
    printStyled('dim', '/help lists the commands.');
    if (flags.history && isFirst) await showHistory(sitting);
    const opening = { text: isFirst ? text : undefined, hasOpenTurn: chat.status !== 'idle' };
    const sequel = await converse(sitting, keyboard, opening);
    chat = sequel === 'new chat' ? await chatLike(desk, driver.chatId) : undefined;
    await leave(desk, driver.chatId, flags);
  }
}
