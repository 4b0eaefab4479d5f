import { basename, extname } from 'node:path';
import { getChat } from '../../backend/agent/chats/chats.ts';
import type { Services } from '../../backend/api/services.ts';
import { AppError } from '../../backend/base/errors.ts';
import type { Chat } from '../../contracts/chat.ts';
import type { Actor } from '../../contracts/identity.ts';

/** A command's hold on the backend. */
export interface Desk {
  backend: Services;
  owner: Actor;
}

export interface Naming {
  name?: string;
  sessionId?: string;
  /** Older spellings of `sessionId`. */
  id?: string;
  path?: string;
}

export function idIn({ sessionId, id, path }: Naming): string | undefined {
  return sessionId ?? id ?? (path && basename(path, extname(path)));
}

export function isNamed(naming: Naming): boolean {
  return (idIn(naming) ?? naming.name) !== undefined;
}

/** The latest chat of that id or name, or the latest of all that a person began. */
export async function findChat({ backend, owner }: Desk, naming: Naming): Promise<Chat> {
  const { db } = backend.store;
  const id = idIn(naming);
  const wanted = id ?? naming.name;
  let chats = db.selectFrom('chats').select('id').orderBy('updatedAt', 'desc').limit(1);
  if (id === undefined) chats = chats.where('hidden', '=', 0).where('ownerId', '=', owner.id);
  if (wanted === undefined) chats = chats.where('origin', 'in', ['cli', 'app', 'acp', 'import']);
  else {
    const former = db.selectFrom('importedChats').select('chatId').where('formerId', '=', wanted);
    chats = chats.where((where) =>
      where.or([
        where('id', '=', wanted),
        where('id', 'in', former),
        ...(id === undefined ? [where('title', '=', wanted)] : []),
      ]),
    );
  }
  const found = await chats.executeTakeFirst();
  if (found) return getChat(backend, owner, found.id);
  const which = id === undefined ? `named ${wanted}` : `with the id ${id}`;
  throw new AppError('NOT_FOUND', `There is no chat ${wanted === undefined ? 'yet' : which}.`);
}
