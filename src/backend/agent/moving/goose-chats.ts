// Goose's history: its database, and the exports and older JSONL files beside it.
import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../base/errors.ts';
import { plural } from '../../base/plural.ts';
import { readTextFile } from '../../config/documents.ts';
import type { Transaction } from '../../store/transaction.ts';
import { lastPosition } from '../chats/journal.ts';
import { isFolder } from '../folders.ts';
import { chatsInDatabase } from './chats/database.ts';
import { MAX_FILE_MEGABYTES, parseSessionFile } from './chats/format.ts';
import type { GooseChat } from './chats/format.ts';
import { insertGooseChat, landingFor, nameOf, replaceMessages } from './chats/importing.ts';
import type { Landing } from './chats/importing.ts';
import { bringUnlessHere, left, namesIn } from './move.ts';
import type { Move, Moving } from './move.ts';

/** Goose's own lists leave these out too. */
const UNLISTED = new Set(['hidden', 'sub_agent']);

interface Chatting extends Moving {
  landing: Landing;
  /** Goose leaves a JSONL file in place after taking it into its database. */
  seen: Set<string>;
}

function noteOn({ session: { working_dir: folder }, damaged }: GooseChat): string | undefined {
  const notes = [
    damaged > 0 && `${plural(damaged, 'message')} could not be read.`,
    folder && !isFolder(folder) && 'Its folder is gone, so it goes on in your home folder.',
  ];
  return notes.filter(Boolean).join(' ') || undefined;
}

async function* chatMove(
  chatting: Chatting,
  chat: GooseChat,
  fileId: string,
): AsyncGenerator<Move> {
  const { mover, actor, landing, seen } = chatting;
  const { store } = mover;
  const formerId = chat.session.id ?? fileId;
  const [theirSize, first] = [chat.messages.length, chat.messages[0]];
  // An id is a date and a count, which another machine uses too.
  const source = `goose:${formerId}:${first?.created}`;
  if (seen.has(source) || UNLISTED.has(chat.session.session_type ?? '')) return;
  seen.add(source);
  const subject = { kind: 'chat', name: nameOf(chat), note: noteOn(chat) } as const;
  if (!first) return void (chat.damaged > 0 && (yield left(subject, 'Its messages are damaged.')));
  // A server has other requests to answer meanwhile.
  await setImmediate();

  const marks = store.db.selectFrom('importedChats').selectAll();
  const mark = await marks.where('source', '=', source).executeTakeFirst();
  const sizes = async (tx: Transaction, chatId: string) => ({
    theirSize,
    ourSize: await lastPosition(tx.db, chatId),
  });
  if (!mark || mark.theirSize >= theirSize) {
    yield bringUnlessHere(subject, mark ? 'the same' : 'nothing', () =>
      store.write(actor, async (tx) => {
        const chatId = await insertGooseChat(tx, landing, chat);
        const values = { source, chatId, formerId, ...(await sizes(tx, chatId)) };
        await tx.db.insertInto('importedChats').values(values).execute();
      }),
    );
    return;
  }
  const hasGoneOn = 'It has gone on both in Goose and here. Yours is kept.';
  if ((await lastPosition(store.db, mark.chatId)) !== mark.ourSize) {
    return void (yield left(subject, hasGoneOn));
  }
  yield bringUnlessHere({ ...subject, detail: 'its newer messages' }, 'nothing', () =>
    store.write(actor, async (tx) => {
      if ((await lastPosition(tx.db, mark.chatId)) !== mark.ourSize) throw new Error(hasGoneOn);
      await replaceMessages(tx, mark.chatId, chat);
      const change = await sizes(tx, mark.chatId);
      await tx.db.updateTable('importedChats').set(change).where('source', '=', source).execute();
    }),
  );
}

/** The database comes first, since it has the latest of a chat that is in both. */
function chatFilesAt(place: string): string[] {
  if (!isFolder(place)) return existsSync(place) ? [place] : [];
  if (isFolder(join(place, 'sessions'))) return chatFilesAt(join(place, 'sessions'));
  const names = namesIn(place);
  return [
    ...names.filter((name) => name === 'sessions.db'),
    ...names.filter((name) => /\.jsonl?$/.test(name) && name !== 'schedule.json'),
  ].map((name) => join(place, name));
}

export async function* chatMoves(moving: Moving, place: string): AsyncGenerator<Move> {
  const { mover, actor } = moving;
  const chatting = { ...moving, landing: landingFor(mover, actor), seen: new Set<string>() };
  for (const path of chatFilesAt(place)) {
    const name = basename(path);
    try {
      const chats = name.endsWith('.db')
        ? chatsInDatabase(path, mover.config.paths.cache)
        : [parseSessionFile(name, readTextFile(path, MAX_FILE_MEGABYTES))];
      for (const chat of chats) yield* chatMove(chatting, chat, basename(name, extname(name)));
    } catch (error) {
      yield left({ kind: 'chat', name }, messageOf(error));
    }
  }
}
