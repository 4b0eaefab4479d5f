// A chat for someone else. The link holds the chat itself, so no server sees it.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Chat } from '../../../../contracts/chat.ts';
import type { Actor } from '../../../../contracts/identity.ts';
import { OWN_SCHEME } from '../../../../contracts/link.ts';
import { MAX_SHARED_MEGABYTES } from '../../../../contracts/shared-chat.ts';
import type {
  ChatShare,
  SharedChatPreview,
  SharedChatSource,
} from '../../../../contracts/shared-chat.ts';
import { hasCode } from '../../../base/errors.ts';
import { redact } from '../../../base/redaction.ts';
import { shorten } from '../../../base/text.ts';
import { textIn, unreadable } from '../../../config/documents.ts';
import { refusal } from '../../../extensions/links/link.ts';
import { MAX_LINK_LENGTH, parseLink } from '../../../extensions/links/parse.ts';
import { requireChatting } from '../../../identity/access.ts';
import type { Agent } from '../../agent.ts';
import { getChat } from '../../chats/chats.ts';
import { fileStemOf, learnKeyOf } from '../../chats/export.ts';
import { defaultFolder } from '../../settings.ts';
import { parseSessionFile } from './format.ts';
import type { GooseChat } from './format.ts';
import { importChat, nameOf } from './importing.ts';
import type { Importer } from './importing.ts';
import { entriesOf } from './reading.ts';
import { conversationOf, sessionOf } from './writing.ts';

const MAX_BYTES = MAX_SHARED_MEGABYTES * 2 ** 20;
const TOO_LARGE = `it is larger than ${MAX_SHARED_MEGABYTES} MB`;
const IN_LINK = 'The chat in the link';
const OPENING_CHARACTERS = 400;

export async function shareChat(agent: Agent, actor: Actor, chatId: string): Promise<ChatShare> {
  const { db } = agent.store;
  const chat = await getChat(agent, actor, chatId);
  await learnKeyOf(agent, chat);
  // The folder's path says who shared it, and means nothing on another machine.
  const session = await sessionOf(db, { ...chat, cwd: '.' }, await conversationOf(db, chatId));
  const file = `${redact(JSON.stringify(session))}\n`;
  const link = `${OWN_SCHEME}://sessions/chat?data=${deflateRawSync(file).toString('base64url')}`;
  return {
    link: link.length <= MAX_LINK_LENGTH ? link : null,
    fileName: `${fileStemOf(chat)}.json`,
    file,
  };
}

function unpack(url: string): Buffer {
  const link = parseLink(url);
  if (!('data' in link) || !link.data) throw refusal('This link holds no chat.');
  try {
    return inflateRawSync(Buffer.from(link.data, 'base64url'), { maxOutputLength: MAX_BYTES });
  } catch (error) {
    const isTooLarge = hasCode(error, 'ERR_BUFFER_TOO_LARGE');
    throw unreadable(IN_LINK, isTooLarge ? TOO_LARGE : 'the link is damaged or was cut short');
  }
}

/** A stranger's chat chooses no folder or model, and brings no instructions that are not shown. */
function readShared(source: SharedChatSource): GooseChat {
  const [what, bytes] =
    'link' in source ? [IN_LINK, unpack(source.link)] : [source.name, Buffer.from(source.text)];
  if (bytes.length > MAX_BYTES) throw unreadable(what, TOO_LARGE);
  const chat = parseSessionFile(what, textIn(what, bytes));
  const { name, description } = chat.session;
  return { ...chat, session: { name, description } };
}

export function previewSharedChat(actor: Actor, source: SharedChatSource): SharedChatPreview {
  requireChatting(actor);
  const chat = readShared(source);
  const entries = entriesOf(chat.messages).filter(({ role }) => role !== 'system');
  const first = entries.flatMap(({ parts }) => parts).find((part) => part.type === 'text');
  return {
    title: nameOf(chat),
    messages: entries.length,
    toolCalls: entries.flatMap(({ calls }) => calls).length,
    damaged: chat.damaged,
    opening: shorten(first?.text ?? '', OPENING_CHARACTERS).toWellFormed(),
  };
}

export async function addSharedChat(
  importer: Importer,
  actor: Actor,
  source: SharedChatSource,
): Promise<Chat> {
  requireChatting(actor);
  const cwd = await defaultFolder(importer, actor);
  return importChat(importer, actor, readShared(source), { cwd, isNew: true });
}
