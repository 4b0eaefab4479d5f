import type { Actor } from '../../../contracts/identity.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import type { StoredPart } from '../chats/journal.ts';
import { appOfCall } from './app-of-call.ts';
import type { AppKey } from './app-of-call.ts';

/** Each update replaces the app's last. */
export async function setAppContext(
  agent: Agent,
  actor: Actor,
  key: AppKey,
  text: string,
): Promise<void> {
  const { extension } = await appOfCall(agent, actor, key);
  await agent.store.write(actor, async ({ db }) => {
    await db.deleteFrom('appContexts').where('callId', '=', key.callId).execute();
    if (text.trim() === '') return;
    await db
      .insertInto('appContexts')
      .values({ ...key, extension, text: text.toWellFormed() })
      .execute();
  });
}

/** They join the person's next message, so that what the model has already read never changes. */
export async function takeAppContexts(tx: Transaction, chatId: string): Promise<StoredPart[]> {
  const rows = await tx.db
    .deleteFrom('appContexts')
    .where('chatId', '=', chatId)
    .returning(['extension', 'text'])
    .execute();
  return rows.map((row) => ({ type: 'app_context', ...row }));
}
