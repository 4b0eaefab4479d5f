import { resolve } from 'node:path';
import { stringify } from 'yaml';
import { deleteChat, listChats } from '../../backend/agent/chats/chats.ts';
import { exportChat, learnKeyOf } from '../../backend/agent/chats/export.ts';
import { MAX_FILE_MEGABYTES, parseSessionFile } from '../../backend/agent/moving/chats/format.ts';
import { importChat } from '../../backend/agent/moving/chats/importing.ts';
import { conversationOf, sessionOf } from '../../backend/agent/moving/chats/writing.ts';
import { openBackend } from '../../backend/backend.ts';
import { AppError, invalid, messageOf } from '../../backend/base/errors.ts';
import { writeFileAtomically } from '../../backend/base/files.ts';
import { plural } from '../../backend/base/plural.ts';
import { redact } from '../../backend/base/redaction.ts';
import { readTextFile } from '../../backend/config/documents.ts';
import { localOwner } from '../../backend/identity/users.ts';
import type { Chat } from '../../contracts/chat.ts';
import { findChat, isNamed } from '../chat/finding.ts';
import type { Desk, Naming } from '../chat/finding.ts';
import { printNote, printResult, printText } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { agreesTo, canAsk, pick } from '../prompting.ts';

interface ListFlags {
  format: 'text' | 'json';
  ascending?: boolean;
  working_dir?: string;
  limit?: number;
}

interface ExportFlags extends Naming {
  format: 'markdown' | 'json' | 'yaml';
  output?: string;
}

async function atDesk(work: (desk: Desk) => Promise<void>): Promise<void> {
  await using backend = await openBackend(process.env);
  await work({ backend, owner: await localOwner(backend.store) });
}

async function allChats({ backend, owner }: Desk): Promise<Chat[]> {
  return (await listChats(backend, owner, { page: 1, limit: Number.MAX_SAFE_INTEGER })).items;
}

function lineOf({ id, title, updatedAt, cwd }: Chat): string {
  return `${id} - ${title} - ${updatedAt.slice(0, 19).replace('T', ' ')} UTC - ${cwd}`;
}

async function chosenChat(desk: Desk, naming: Naming): Promise<Chat> {
  if (isNamed(naming)) return findChat(desk, naming);
  if (!canAsk()) throw invalid('id', 'Name the chat, with --session-id or --name.');
  const chats = await allChats(desk);
  if (chats.length === 0) throw new AppError('NOT_FOUND', 'There is no chat yet.');
  const choices = chats.map((it) => ({ value: it.id, label: it.title, hint: it.cwd }));
  return findChat(desk, { id: await pick('Which chat?', choices) });
}

export function list({ format, ascending, working_dir: folder, limit }: ListFlags): Promise<void> {
  return atDesk(async (desk) => {
    const isThere = ({ cwd }: Chat): boolean =>
      folder === undefined ||
      cwd === resolve(folder) ||
      (!/^\.+$/.test(folder) && cwd.toLowerCase().includes(folder.toLowerCase()));
    const all = (await allChats(desk)).filter(isThere);
    const chats = (ascending ? all.reverse() : all).slice(0, limit);
    if (format === 'text') return printText(chats.map(lineOf).join('\n') || 'There is no chat.');
    const sessions = await Promise.all(
      chats.map((it) => sessionOf(desk.backend.store.db, it, null)),
    );
    printResult({ json: true }, sessions, '');
  });
}

async function contentOf({ backend, owner }: Desk, chat: Chat, format: ExportFlags['format']) {
  if (format === 'markdown') return (await exportChat(backend, owner, chat.id, format)).content;
  const { db } = backend.store;
  await learnKeyOf(backend, chat);
  const session = await sessionOf(db, chat, await conversationOf(db, chat.id));
  const json = redact(JSON.stringify(session, null, 2));
  return format === 'json' ? `${json}\n` : stringify(JSON.parse(json));
}

export function exportSession({ format, output, ...naming }: ExportFlags): Promise<void> {
  return atDesk(async (desk) => {
    const content = await contentOf(desk, await chosenChat(desk, naming), format);
    if (!output)
      return process.stdout.isTTY ? printText(content) : void process.stdout.write(content);
    try {
      writeFileAtomically(resolve(output), content);
    } catch (error) {
      throw invalid('output', `${output} cannot be written: ${messageOf(error)}`);
    }
    printNote(`Exported to ${output}`);
  });
}

export function importSession(file: string, options: OutputOptions): Promise<void> {
  const read = parseSessionFile(file, readTextFile(file, MAX_FILE_MEGABYTES));
  return atDesk(async ({ backend, owner }) => {
    const chat = await importChat(backend, owner, read, { cwd: process.cwd() });
    if (read.damaged > 0) printNote(`${plural(read.damaged, 'message')} could not be read.`);
    printResult(options, await sessionOf(backend.store.db, chat, null), lineOf(chat));
  });
}

async function chatsMatching(desk: Desk, regex: string): Promise<Chat[]> {
  let pattern: RegExp;
  try {
    pattern = new RegExp(regex);
  } catch (error) {
    throw invalid('regex', `--regex: ${messageOf(error)}`);
  }
  return (await allChats(desk)).filter(({ id, title }) => pattern.test(id) || pattern.test(title));
}

export function remove(
  flags: Naming & OutputOptions & { regex?: string; yes?: boolean },
): Promise<void> {
  const { regex, yes } = flags;
  return atDesk(async (desk) => {
    const isMany = regex !== undefined && !isNamed(flags);
    const chats = isMany ? await chatsMatching(desk, regex) : [await chosenChat(desk, flags)];
    // A script may remove the one chat that it names. A pattern can match more than was meant.
    if (chats.length > 0 && !yes && (isMany || canAsk())) {
      printNote(chats.map(lineOf).join('\n'));
      if (!canAsk()) throw invalid('yes', 'Add --yes to remove these.');
      if (!(await agreesTo(`Remove ${plural(chats.length, 'chat')}?`, false))) return;
    }
    for (const { id } of chats) await deleteChat(desk.backend, desk.owner, id);
    const removed = chats.map(({ id }) => id);
    printResult(flags, { removed }, `Removed ${plural(chats.length, 'chat')}.`);
  });
}
