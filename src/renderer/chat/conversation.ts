import { createContext, use } from 'react';
import { RequestError } from '../../client/errors.ts';
import { getChat, listMessages } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Chat, Message } from '../../contracts/chat.ts';
import type { CallDraft, LivePayloads, ServerEvent, StreamedPart } from '../../contracts/events.ts';
import { subscribe } from '../api/events.ts';
import { createStore } from '../lib/store.ts';
import { withCall, withDraft, withMessage, withParts } from './history.ts';

const FIRST_PAGE = 50;
const EARLIER_PAGE = 100;
const MAX_FOLLOWED = 300;
const MAX_OUTPUT_CHARS = 32_000;

export type CallProgress = LivePayloads['chat.call_progress'];

/** An open chat. Each part has its own store, so a streamed frame renders only the reply. */
export class Conversation {
  readonly id: string;
  readonly chat = createStore<Chat | null>(null);
  readonly messages = createStore<Message[]>([]);
  readonly reply = createStore<{ messageId: string; parts: StreamedPart[] } | null>(null);
  readonly drafts = createStore<CallDraft[]>([]);
  readonly activity = createStore<string | null>(null);
  readonly progress = createStore<Record<string, CallProgress>>({});
  readonly error = createStore<unknown>(null);
  #isAtEnd = true;
  /** Events that came while the chat was being read. */
  #held: ServerEvent[] | null = null;

  constructor(id: string) {
    this.id = id;
  }

  /** Returns the way to stop. */
  follow(): () => void {
    return subscribe(`chat:${this.id}`, {
      onEvent: (event) => {
        if (this.#held) this.#held.push(event);
        // News of the chat list can come before this channel is live; the read will cover it.
        else if (this.chat.get()) this.#apply(event);
      },
      onLive: () => {
        // The server now repeats what is still streaming, and replays what was missed.
        this.#clearLive();
        if (!this.chat.get()) void this.load();
      },
    });
  }

  async load(): Promise<void> {
    if (this.#held) return;
    const held: ServerEvent[] = (this.#held = []);
    const path = { chatId: this.id };
    this.error.set(null);
    try {
      const [chat, messages] = await Promise.all([
        dataOf(getChat({ path })),
        dataOf(listMessages({ path, query: { limit: FIRST_PAGE } })),
      ]);
      this.messages.set(messages);
      this.chat.set(chat);
      for (const event of held) this.#apply(event);
    } catch (error) {
      this.error.set(error);
    } finally {
      this.#held = null;
    }
  }

  async loadEarlier(): Promise<void> {
    const first = this.messages.get()[0];
    const query = { before: first?.position, limit: EARLIER_PAGE };
    const earlier = await dataOf(listMessages({ path: { chatId: this.id }, query }));
    this.messages.update((known) => (known[0]?.id === first?.id ? [...earlier, ...known] : known));
  }

  /** While the reader is at the end, a long run of old messages is let go. */
  setAtEnd(isAtEnd: boolean): void {
    this.#isAtEnd = isAtEnd;
    this.#show(this.messages.get());
  }

  #show(messages: Message[]): void {
    const isTooLong = this.#isAtEnd && messages.length > MAX_FOLLOWED;
    this.messages.set(isTooLong ? messages.slice(-EARLIER_PAGE) : messages);
  }

  #clearLive(): void {
    this.reply.set(null);
    this.drafts.set([]);
    this.activity.set(null);
    this.progress.set({});
  }

  #apply({ type, data }: ServerEvent): void {
    switch (type) {
      case 'chat.updated':
        if (data.chat.status === 'idle') this.#clearLive();
        return this.chat.set(data.chat);
      case 'chat.deleted':
        return this.error.set(new RequestError('NOT_FOUND', 'It has been deleted.'));
      case 'chat.message_added':
        return this.#add(data.message);
      case 'chat.call_updated':
        if (data.call.finishedAt)
          this.progress.update(({ [data.call.id]: _done, ...rest }) => rest);
        return this.messages.update((messages) => withCall(messages, data.call));
      case 'chat.truncated':
        return this.messages.update((all) => all.filter((one) => one.position < data.fromPosition));
      case 'chat.delta':
        return this.#stream(data);
      case 'chat.call_draft':
        return this.drafts.update((drafts) => withDraft(drafts, data));
      case 'chat.activity':
        return this.activity.set(data.text);
      case 'chat.call_progress':
        return this.#report(data);
    }
  }

  #add(message: Message): void {
    if (message.role === 'assistant') this.drafts.set([]);
    if (this.reply.get()?.messageId === message.id) this.reply.set(null);
    this.#show(withMessage(this.messages.get(), message));
  }

  #stream({ messageId, parts, reset }: LivePayloads['chat.delta']): void {
    if (reset) this.drafts.set([]);
    const reply = this.reply.get();
    const isKnown = reply?.messageId === messageId;
    if (!isKnown && this.messages.get().some(({ id }) => id === messageId)) return;
    this.reply.set({ messageId, parts: withParts(isKnown && !reset ? reply.parts : [], parts) });
  }

  #report(news: CallProgress): void {
    this.progress.update((all) => {
      const known = all[news.callId];
      const output = ((known?.output ?? '') + (news.output ?? '')).slice(-MAX_OUTPUT_CHARS);
      return { ...all, [news.callId]: { ...known, ...news, output } };
    });
  }
}

export const ConversationContext = createContext<Conversation | null>(null);

export function useConversation(): Conversation {
  const conversation = use(ConversationContext);
  if (!conversation) throw new Error('This component belongs inside a chat.');
  return conversation;
}
