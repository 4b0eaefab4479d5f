// What stops when a user is removed, or loses the right to chat or to the shell.
import type { Actor } from '../../contracts/identity.ts';
import type { Paths } from '../config/paths.ts';
import { fixedFolderOf, isConfined } from '../identity/confinement.ts';
import type { Transaction } from '../store/transaction.ts';
import { changeChat, readChatRow, setupOf } from './chats/chat-records.ts';
import { setTimer } from './schedules/records.ts';
import { stopTurn, withdrawQuestions } from './turn/lifecycle.ts';

const REASON = "Stopped, since its owner's rights have changed.";

export async function fitChatsToRights(tx: Transaction, paths: Paths, owner: Actor): Promise<void> {
  const mayChat = owner.scopes.includes('tasks:approve');
  const folder = fixedFolderOf(paths, owner);
  const isMisplaced = ({ cwd }: { cwd: string }): boolean => Boolean(folder) && !isConfined(cwd);

  const chats = tx.db
    .selectFrom('chats')
    .select(['id', 'cwd', 'origin'])
    .where('ownerId', '=', owner.id);
  for (const { id, origin, ...place } of await chats.execute()) {
    if (mayChat && !isMisplaced(place)) continue;
    const chat = await readChatRow(tx.db, id);
    // A pipeline's builder has no tools, and works for the whole team.
    if (chat.runner !== null && (origin !== 'factory' || chat.mode !== 'chat'))
      await stopTurn(tx, chat, undefined, { kind: 'cancelled', text: REASON });
    await withdrawQuestions(tx, id, REASON);
    if (!isMisplaced(place)) continue;
    const setup = JSON.stringify({ ...setupOf(chat), verify: undefined });
    await changeChat(tx, id, { cwd: folder, setup });
  }

  const schedules = tx.db.selectFrom('schedules').selectAll().where('ownerId', '=', owner.id);
  for (const old of await schedules.execute()) {
    if (mayChat && !isMisplaced(old)) continue;
    const row = { ...old, paused: 1, cwd: folder ?? old.cwd } as const;
    await tx.db.updateTable('schedules').set(row).where('id', '=', row.id).execute();
    await setTimer(tx, row);
  }
}
