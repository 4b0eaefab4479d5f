// Text that is too long for the context stays whole in the store, and the model pages through it.
import type { Db } from '../../store/schema.ts';
import { filesOfChat, readFile, TEXT } from '../chats/files.ts';
import { readEntries, textOf } from '../chats/journal.ts';
import { READ_SAVED_TEXT } from '../tools/own-tools.ts';
import { charactersWithin, excerpt } from './tokens.ts';

const MAX_PLACES = 30;
const AROUND_A_PLACE = 80;

/** By position, which a fork keeps. */
export function messageTextId(position: number): string {
  return `message-${position}`;
}

export function cutWithPointer(text: string, tokens: number, id: string): string {
  return excerpt(text, tokens, (from, to) => {
    const call = `${READ_SAVED_TEXT.id}(${JSON.stringify({ id, offset: from })})`;
    return `[Characters ${from} to ${to} of ${text.length} are left out. ${call} reads on.]`;
  });
}

async function savedText(db: Db, chatId: string, id: string): Promise<string | undefined> {
  const position = Number(/^message-(\d+)$/.exec(id)?.[1]);
  if (position) {
    const [entry] = await readEntries(db, chatId, { after: position - 1, before: position + 1 });
    return entry && textOf(entry.parts);
  }
  if (!(await filesOfChat(db, chatId)).includes(id)) return undefined;
  const { mediaType, content } = await readFile(db, id);
  return mediaType === TEXT ? Buffer.from(content).toString() : undefined;
}

function places(text: string, wanted: string, offset: number): string {
  const pattern = new RegExp(RegExp.escape(wanted), 'gi');
  pattern.lastIndex = offset;
  const lines: string[] = [];
  for (const { index } of text.matchAll(pattern)) {
    if (lines.length === MAX_PLACES) return `${lines.join('\n')}\n[More from offset ${index}.]`;
    const around = text.slice(Math.max(0, index - AROUND_A_PLACE), index + AROUND_A_PLACE);
    lines.push(`At ${index}: ${JSON.stringify(around)}`);
  }
  return lines.join('\n') || 'That text does not occur.';
}

function page(text: string, offset: number, tokens: number): string {
  if (offset >= text.length) return `[The text ends at character ${text.length}.]`;
  // Below the budget, so that the page with its last line is not cut in its turn.
  const end = offset + charactersWithin(text.slice(offset, offset + tokens * 3), tokens * 0.8);
  const next = end < text.length ? `The next page is at offset ${end}.` : 'That is the end.';
  return `${text.slice(offset, end)}\n[Characters ${offset} to ${end} of ${text.length}. ${next}]`;
}

/** Undefined if the chat has no text of that id. */
export async function readSavedText(
  db: Db,
  chatId: string,
  { id, offset = 0, find }: { id: string; offset?: number; find?: string },
  tokens: number,
): Promise<string | undefined> {
  const text = await savedText(db, chatId, id);
  if (text === undefined) return undefined;
  return (find ? places(text, find, offset) : page(text, offset, tokens)).toWellFormed();
}
