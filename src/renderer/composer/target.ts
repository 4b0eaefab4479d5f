import type { Chat, ChatSettings } from '../../contracts/chat.ts';

/** The chat that a composer writes to, which may not be made yet. */
export interface Target extends Pick<Chat, 'cwd' | 'mode' | 'provider' | 'model' | 'verify'> {
  chat: Chat | null;
  change(settings: ChatSettings): Promise<unknown>;
  /** Does the work in the chat, making it first if need be, and gives the chat's id. */
  within(work: (chatId: string) => Promise<unknown>): Promise<string>;
}
