import type { Selectable } from 'kysely';
import { MAX_FILE_BYTES } from '../../../contracts/chat.ts';
import type { FileRef } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { invalid, notFound } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import { requireChatting } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { maySee } from './chat-records.ts';

/** Text is always stored as UTF-8 under this type, whatever it was saved as. */
export const TEXT = 'text/plain';

/** The first bytes say what a file is; its name and declared type often lie. */
const SIGNATURES: [start: RegExp, mediaType: string][] = [
  [/^\x89PNG\r\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^%PDF-/, 'application/pdf'],
];

export type StoredFile = Selectable<Database['files']>;
export type FileContent = Pick<StoredFile, 'name' | 'mediaType' | 'content'>;

/** Checks that a model can read the attachment. */
export function asAttachment(name: string, bytes: Buffer): FileContent {
  if (bytes.length > MAX_FILE_BYTES) throw invalid('base64', `${name} is larger than 20 MB.`);
  const start = bytes.toString('latin1', 0, 12);
  const mediaType = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (mediaType) return { name, mediaType, content: bytes };
  const text = decodeText(bytes)?.replace(/\0+$/, '');
  if (text !== undefined && !text.includes('\0')) {
    return { name, mediaType: TEXT, content: Buffer.from(text) };
  }
  throw invalid(
    'base64',
    `${name} cannot be attached. It must be a PNG, JPEG, GIF, WebP or PDF, or text saved as UTF-8 or UTF-16.`,
  );
}

export async function insertFile(
  tx: Transaction,
  ownerId: string,
  file: FileContent,
): Promise<FileRef> {
  const { name, mediaType, content } = file;
  const ref = { id: newId(), name, mediaType, size: content.length };
  await tx.db
    .insertInto('files')
    .values({ ...ref, ownerId, content, createdAt: tx.now })
    .execute();
  return ref;
}

/** A file lives as long as some chat is linked to it. */
export async function linkFiles(tx: Transaction, chatId: string, fileIds: string[]): Promise<void> {
  for (const fileId of fileIds) {
    await tx.db
      .insertInto('chatFiles')
      .values({ chatId, fileId })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function filesOfChat(db: Db, chatId: string): Promise<string[]> {
  const links = await db.selectFrom('chatFiles').selectAll().where('chatId', '=', chatId).execute();
  return links.map(({ fileId }) => fileId);
}

export async function dropUnlinkedFiles(tx: Transaction, fileIds: string[]): Promise<void> {
  for (const id of fileIds) {
    const links = tx.db.selectFrom('chatFiles').select('fileId').where('fileId', '=', id);
    await tx.db.deleteFrom('files').where('id', '=', id).where('id', 'not in', links).execute();
  }
}

export async function fileRefFor(db: Db, actor: Actor, id: string): Promise<FileRef> {
  const row = await db
    .selectFrom('files')
    .select(['id', 'name', 'mediaType', 'size', 'ownerId'])
    .where('id', '=', id)
    .executeTakeFirst();
  if (!row || !maySee(actor, row)) throw notFound('file', id);
  const { ownerId: _owner, ...ref } = row;
  return ref;
}

export function readFile(db: Db, id: string): Promise<StoredFile> {
  return db.selectFrom('files').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export async function uploadFile(
  store: Store,
  actor: Actor,
  { name, base64 }: { name: string; base64: string },
): Promise<FileRef> {
  requireChatting(actor);
  if (/[^\w+/=\s-]/.test(base64)) throw invalid('base64', `The content of ${name} is not base64.`);
  const file = asAttachment(name, Buffer.from(base64, 'base64'));
  return store.write(actor, (tx) => insertFile(tx, actor.id, file));
}

export async function downloadFile(store: Store, actor: Actor, id: string): Promise<FileContent> {
  requireChatting(actor);
  await fileRefFor(store.db, actor, id);
  return readFile(store.db, id);
}
