// Runs a chat's turns in this process, and sees to the questions that they raise.
import { unfinishedCalls } from '../../backend/agent/chats/call-records.ts';
import { findChatRow, setupOf } from '../../backend/agent/chats/chat-records.ts';
import { readMessages } from '../../backend/agent/chats/journal.ts';
import { cancelTurn, sendMessage } from '../../backend/agent/chats/sending.ts';
import { seeTurnThrough } from '../../backend/agent/turn/running.ts';
import { inBackground } from '../../backend/base/log.ts';
import { parseInput } from '../../backend/base/errors.ts';
import { openTasksOfChat } from '../../backend/decisions/task-records.ts';
import type { Toolbox } from '../../backend/extensions/toolbox.ts';
import type { Db } from '../../backend/store/schema.ts';
import { NewMessage } from '../../contracts/chat.ts';
import type { Chat, MessagePart } from '../../contracts/chat.ts';
import type { ChatTask, Task } from '../../contracts/task.ts';
import type { Desk } from './finding.ts';
import { follow } from './following.ts';
import type { Following, Printer } from './following.ts';

export type Notice = Extract<MessagePart, { type: 'notice' }>;

export interface TurnEnd {
  /** The question that nobody here can answer. The turn stays open. */
  blockedBy?: Task;
  /** What the turn ended on, if not on the model's words. */
  notice?: Notice;
}

/** Resolves with true once the task is closed, or with false to leave it in the queue. */
export type Asker = (task: Task, over: AbortSignal) => Promise<boolean>;

/** A subagent's questions are its parent's too. */
async function firstQuestion(db: Db, chatId: string): Promise<Task | undefined> {
  const tasks = await openTasksOfChat(db, chatId);
  return tasks.sort((first, second) => first.id.localeCompare(second.id))[0];
}

/** Whether leaving now would cut off a call that could still finish by itself. */
async function hasCallsToFinish(db: Db, chatId: string): Promise<boolean> {
  const isApproval = ({ context }: ChatTask): boolean =>
    context.kind === 'tool_call' && context.chatId === chatId;
  if (!(await openTasksOfChat(db, chatId)).every(isApproval)) return false;
  const calls = await unfinishedCalls(db, chatId, 'turn');
  return calls.some(({ status }) => status === 'running' || status === 'ready');
}

export class Driver implements Disposable {
  readonly chatId: string;
  readonly toolbox: Toolbox;
  readonly #desk: Desk;
  readonly #following: Following;

  private constructor(desk: Desk, chatId: string, toolbox: Toolbox, printer: Printer) {
    this.chatId = chatId;
    this.toolbox = toolbox;
    this.#desk = desk;
    this.#following = follow(desk.backend, chatId, printer);
  }

  /** Its extensions start now, and last from turn to turn. */
  static async open(desk: Desk, { id, cwd }: Chat, printer: Printer): Promise<Driver> {
    const { store, extensions } = desk.backend;
    const row = await findChatRow(store.db, id);
    const toolbox = extensions.openToolbox({ cwd, own: row && setupOf(row) });
    return new Driver(desk, id, toolbox, printer);
  }

  async say(text: string, asker: Asker): Promise<TurnEnd> {
    const { backend, owner } = this.#desk;
    await sendMessage(backend, owner, this.chatId, parseInput(NewMessage, { text }), 'client');
    return this.finishTurn(asker);
  }

  /** Runs the turn that is open, if one is. */
  async finishTurn(asker: Asker): Promise<TurnEnd> {
    const { backend } = this.#desk;
    const over = new AbortController();
    const end: TurnEnd = {};
    const asking = this.#askAll(asker, over.signal).then(
      (task) => void (end.blockedBy = task),
      (error: unknown) => (over.signal.aborted ? undefined : Promise.reject(error)),
    );
    const options = { runner: 'client', shutdown: over.signal, toolbox: this.toolbox } as const;
    const steps = [seeTurnThrough(backend, this.chatId, options), asking];
    await Promise.all(steps.map((step) => step.finally(() => over.abort())));
    await backend.store.events.catchUp();
    await this.#following.settled();
    const [last] = await readMessages(backend.store.db, this.chatId, { latest: 1 });
    return { ...end, notice: last?.parts.find((part) => part.type === 'notice') };
  }

  cancel(): void {
    inBackground('Stopping', cancelTurn(this.#desk.backend, this.#desk.owner, this.chatId));
  }

  [Symbol.dispose](): void {
    this.#following[Symbol.dispose]();
    this.toolbox[Symbol.dispose]();
  }

  /** Gives the first question that is left unanswered. */
  async #askAll(asker: Asker, over: AbortSignal): Promise<Task> {
    const { db } = this.#desk.backend.store;
    for (;;) {
      const task = await this.#until(() => firstQuestion(db, this.chatId), over);
      await this.#following.settled();
      if (await asker(task, over)) continue;
      await this.#until(async () => !(await hasCallsToFinish(db, this.chatId)) || undefined, over);
      return task;
    }
  }

  #until<Value>(check: () => Promise<Value | undefined>, signal: AbortSignal): Promise<Value> {
    const { events } = this.#desk.backend.store;
    const matters = ({ type }: { type: string }): boolean =>
      type === 'task.created' || type === 'chat.call_updated';
    return events.waitUntil(matters, check, signal);
  }
}
