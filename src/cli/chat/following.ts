// Tells a printer what happens in a chat, in order, whichever process causes it.
import { findCall, toCall } from '../../backend/agent/chats/call-records.ts';
import { readMessages } from '../../backend/agent/chats/journal.ts';
import type { Services } from '../../backend/api/services.ts';
import { log } from '../../backend/base/log.ts';
import type { Message, ToolCall } from '../../contracts/chat.ts';
import type { LivePayloads } from '../../contracts/events.ts';

export interface Printer {
  delta?(delta: LivePayloads['chat.delta']): void;
  activity?(text: string): void;
  message(message: Message): void | Promise<void>;
  callEnded?(call: ToolCall): void;
}

export interface Following extends Disposable {
  /** Resolves when all that has happened so far is printed. */
  settled(): Promise<void>;
}

export function follow({ store, live }: Services, chatId: string, printer: Printer): Following {
  const ended = new Set<string>();
  let line = Promise.resolve();
  const inTurn = (step: () => void | Promise<void>): void => {
    line = line.then(step).catch((error: unknown) => log.error('Printing failed', { error }));
  };
  const seeCall = (call: ToolCall): void => {
    if (!call.finishedAt || call.origin === 'app' || ended.has(call.id)) return;
    ended.add(call.id);
    printer.callEnded?.(call);
  };
  async function seeMessage(id: string): Promise<void> {
    for (const message of await readMessages(store.db, chatId, { id })) {
      await printer.message(message);
      message.toolCalls.forEach(seeCall);
    }
  }
  async function seeCallChange(id: string): Promise<void> {
    const row = await findCall(store.db, id);
    if (row) seeCall(toCall(row));
  }
  const stops = [
    store.events.on(({ type, entityId, data }) => {
      if (entityId !== chatId) return;
      const { messageId = '', callId = '' } = data as { messageId?: string; callId?: string };
      if (type === 'chat.message_added') inTurn(() => seeMessage(messageId));
      if (type === 'chat.call_updated') inTurn(() => seeCallChange(callId));
    }),
    live.on(({ type, data }) => {
      if (data.chatId !== chatId) return;
      if (type === 'chat.delta') inTurn(() => printer.delta?.(data));
      if (type === 'chat.activity') inTurn(() => void (data.text && printer.activity?.(data.text)));
    }),
  ];
  return { settled: () => line, [Symbol.dispose]: () => stops.forEach((stop) => stop()) };
}
