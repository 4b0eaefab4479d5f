import { methods } from '@agentclientprotocol/sdk';
import type { SessionUpdate } from '@agentclientprotocol/sdk';
import type { Chat, Message, MessagePart, ToolCall } from '../../../contracts/chat.ts';
import type { LivePayloads } from '../../../contracts/events.ts';
import { isChatTask, rootChatOf } from '../../../contracts/task-kinds.ts';
import type { Task } from '../../../contracts/task.ts';
import { findCall, toCall } from '../../agent/chats/call-records.ts';
import { findChatRow, toChat } from '../../agent/chats/chat-records.ts';
import { readFile } from '../../agent/chats/files.ts';
import { readMessages } from '../../agent/chats/journal.ts';
import type { LiveSignal } from '../../agent/live.ts';
import { log } from '../../base/log.ts';
import { fenced } from '../../base/text.ts';
import { openTasksOfChat } from '../../decisions/task-records.ts';
import type { LoggedEvent } from '../../store/event-log.ts';
import type { Db } from '../../store/schema.ts';
import type { Peer } from './peer.ts';
import { Questions } from './questions.ts';
import * as updates from './updates.ts';

const PAGE_SIZE = 200;
/** Each update replaces a call's content, so only the end of long output is shown as it runs. */
const MAX_LIVE_OUTPUT = 4000;
/** ACP has no way to take text back. */
const STARTING_OVER = '\n\n(That reply broke off. It starts again.)\n\n';

/** Tells a client what happens in a chat, in order, whichever process causes it. */
export class Relay {
  readonly #peer: Peer;
  readonly #db: Db;
  readonly #over: AbortSignal;
  readonly #questions: Questions;
  /** The status that the client last saw of each call that has not finished. */
  readonly #openCalls = new Map<string, ToolCall['status']>();
  /** A reply may be stored, and so replayed whole, while its pieces still wait in the line. */
  readonly #replayed = new Set<string>();
  #chat: Chat;
  #position = 0;
  #streamedId: string | undefined;
  #promptId: string | undefined;
  #line: Promise<void> = Promise.resolve();

  constructor(peer: Peer, chat: Chat, over: AbortSignal) {
    const { store, live } = peer.services;
    this.#peer = peer;
    this.#db = store.db;
    this.#chat = chat;
    this.#over = over;
    this.#questions = new Questions(peer, over);
    const stops = [
      store.events.on((event) => this.#hear(event)),
      live.on((signal) => this.#see(signal)),
    ];
    over.addEventListener('abort', () => stops.forEach((stop) => stop()));
  }

  replay(): Promise<void> {
    this.#inTurn(() => this.#sendHistory());
    // A client that joins in the middle of a reply has missed its start.
    for (const signal of this.#peer.services.live.recap(this.#chat.id)) {
      this.#see(signal);
    }
    return this.settled();
  }

  askOpenQuestions(): void {
    this.#inTurn(async () => {
      for (const task of await openTasksOfChat(this.#db, this.#chat.id)) this.#questions.ask(task);
    });
  }

  /** Meanwhile the client's own message is not echoed, and the response tells how the turn ended. */
  prompting(messageId: string): Disposable {
    this.#promptId = messageId;
    return { [Symbol.dispose]: () => (this.#promptId = undefined) };
  }

  /** Resolves when the client has been sent all that has happened so far. */
  settled(): Promise<void> {
    return this.#line;
  }

  #hear({ type, entityId, data }: LoggedEvent): void {
    if (type === 'task.created') {
      const { task } = data as { task: Task };
      if (isChatTask(task) && rootChatOf(task.context) === this.#chat.id) {
        this.#inTurn(() => this.#questions.ask(task));
      }
    }
    if (entityId !== this.#chat.id) return;
    switch (type) {
      case 'chat.message_added':
        return this.#inTurn(() => this.#sendAdded((data as { messageId: string }).messageId));
      case 'chat.call_updated':
        return this.#inTurn(() => this.#sendCallChange((data as { callId: string }).callId));
      case 'chat.updated':
        return this.#inTurn(() => this.#sendChatChanges());
      case 'chat.truncated':
        return this.#inTurn(() => {
          this.#position = (data as { fromPosition: number }).fromPosition - 1;
        });
    }
  }

  #see({ type, data }: LiveSignal): void {
    if (data.chatId !== this.#chat.id) return;
    if (type === 'chat.delta') this.#inTurn(() => this.#sendDelta(data));
    if (type !== 'chat.call_progress') return;
    const output = this.#peer.services.live.turnOf(data.chatId)?.outputOf(data.callId);
    const text = output ? fenced(output.slice(-MAX_LIVE_OUTPUT)) : data.message;
    if (text) this.#inTurn(() => this.#sendProgress(data.callId, text));
  }

  async #sendDelta({ messageId, parts, reset }: LivePayloads['chat.delta']): Promise<void> {
    if (this.#replayed.has(messageId)) return;
    const startsOver = reset && this.#streamedId === messageId;
    const shown = startsOver ? [{ type: 'text', text: STARTING_OVER } as const, ...parts] : parts;
    this.#streamedId = messageId;
    for (const part of shown) await this.#send(updates.agentChunk(messageId, part));
  }

  async #sendProgress(toolCallId: string, text: string): Promise<void> {
    if (!this.#openCalls.has(toolCallId)) return;
    const content = [updates.textContent(text)];
    await this.#send({ sessionUpdate: 'tool_call_update', toolCallId, content });
  }

  async #sendHistory(): Promise<void> {
    let page: Message[];
    do {
      const after = this.#position;
      page = await readMessages(this.#db, this.#chat.id, { after, before: after + PAGE_SIZE + 1 });
      for (const message of page) {
        this.#replayed.add(message.id);
        await this.#sendMessage(message);
      }
    } while (page.length === PAGE_SIZE);
  }

  /** Only this one: a later message may have streamed text that still waits in the line. */
  async #sendAdded(id: string): Promise<void> {
    const [message] = await readMessages(this.#db, this.#chat.id, { id, after: this.#position });
    if (message) await this.#sendMessage(message);
  }

  async #sendMessage(message: Message): Promise<void> {
    this.#position = message.position;
    if (message.id === this.#promptId) return;
    for (const part of message.parts) await this.#sendPart(message, part);
  }

  async #sendPart({ id, role, toolCalls }: Message, part: MessagePart): Promise<void> {
    switch (part.type) {
      case 'text':
      case 'reasoning':
        if (role === 'user')
          return this.#send(updates.userChunk(id, { type: 'text', text: part.text }));
        return id === this.#streamedId ? undefined : this.#send(updates.agentChunk(id, part));
      case 'file': {
        const { content } = await readFile(this.#db, part.file.id);
        return this.#send(updates.userChunk(id, updates.fileContent(part.file, content)));
      }
      case 'tool_call': {
        const call = toolCalls.find((each) => each.id === part.callId);
        if (!call) return;
        if (!call.finishedAt) this.#openCalls.set(call.id, call.status);
        return this.#send({ sessionUpdate: 'tool_call', ...updates.describeCall(call) });
      }
      case 'notice':
        if (part.kind === 'cancelled' || (this.#promptId && part.kind !== 'extension')) return;
        return this.#send(updates.agentChunk(id, { type: 'text', text: `\n\n${part.text}\n\n` }));
    }
  }

  async #sendCallChange(callId: string): Promise<void> {
    const row = this.#openCalls.has(callId) && (await findCall(this.#db, callId));
    if (!row || row.status === this.#openCalls.get(callId)) return;
    if (row.finishedAt) this.#openCalls.delete(callId);
    else this.#openCalls.set(callId, row.status);
    await this.#send(updates.callChange(toCall(row)));
  }

  async #sendChatChanges(): Promise<void> {
    const before = this.#chat;
    const row = await findChatRow(this.#db, before.id);
    if (row) this.#chat = await toChat(this.#db, row);
    for (const update of updates.chatChanges(before, this.#chat)) await this.#send(update);
  }

  #send(update: SessionUpdate): Promise<void> {
    const sessionId = this.#chat.id;
    return this.#peer.client.notify(methods.client.session.update, { sessionId, update });
  }

  #inTurn(step: () => void | Promise<void>): void {
    this.#line = this.#line
      .then(() => (this.#over.aborted ? undefined : step()))
      .catch((error: unknown) => {
        if (!this.#over.aborted) log.error('Telling the client failed', { error });
      });
  }
}
