import { failedWith } from '../../client/errors.ts';
import { createChat, deleteChat } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ChatSettings } from '../../contracts/chat.ts';

/** Makes a chat for its first piece of work, and gives its id. Work that is refused leaves none. */
export async function startChat(
  settings: ChatSettings,
  work: (chatId: string) => Promise<unknown>,
): Promise<string> {
  const { id } = await dataOf(createChat({ body: settings }));
  try {
    await work(id);
  } catch (error) {
    // With no reply, the work may have been done.
    if (!failedWith(error, 'UNREACHABLE')) await deleteChat({ path: { chatId: id } });
    throw error;
  }
  return id;
}
