import type { Chat, Message, MessagePart, ToolCall } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { redact } from '../../base/redaction.ts';
import { fenced, oneLine } from '../../base/text.ts';
import type { Agent } from '../agent.ts';
import { resultText } from '../context/results.ts';
import { getChat } from './chats.ts';
import { filesOfChat, readFile } from './files.ts';
import { readMessages } from './journal.ts';

interface Export {
  name: string;
  mediaType: string;
  content: string;
}

const SPEAKERS = { user: 'You', assistant: 'Assistant' };

function plain(text: string): string {
  return oneLine(text).replaceAll(/[\\`*_[\]<>#]/g, String.raw`\$&`);
}

function quoted(text: string): string {
  return text.replaceAll(/^/gm, '> ');
}

function callAsMarkdown(call: ToolCall): string {
  return [
    `**${plain(call.toolId)}** (${call.status.replace('_', ' ')})`,
    fenced(JSON.stringify(call.arguments, null, 2), 'json'),
    ...(call.result ? [fenced(resultText(call.result))] : []),
  ].join('\n\n');
}

function partAsMarkdown(part: MessagePart, { toolCalls }: Message): string[] {
  switch (part.type) {
    case 'text':
      return [part.text];
    case 'reasoning':
      return [quoted(`Thinking: ${part.text}`)];
    case 'notice':
      return [quoted(plain(part.text))];
    case 'summary':
      return [quoted(`Earlier messages were summarised for the model:\n\n${part.text}`)];
    case 'follow_up':
      return [quoted(`${plain(part.source)} sent the model back to work:`), fenced(part.text)];
    case 'app_context':
      return [quoted(`From the ${plain(part.extension)} app:`), fenced(part.text)];
    case 'file':
      return [`Attached: ${plain(part.file.name)}`];
    case 'tool_call':
      return toolCalls.filter(({ id }) => id === part.callId).map(callAsMarkdown);
  }
}

function asMarkdown(chat: Chat, messages: Message[]): string {
  const blocks = [`# ${plain(chat.title)}`];
  let speaker: string | undefined;
  for (const message of messages) {
    if (message.role !== 'system' && SPEAKERS[message.role] !== speaker) {
      speaker = SPEAKERS[message.role];
      blocks.push(`## ${speaker}`);
    }
    blocks.push(...message.parts.flatMap((part) => partAsMarkdown(part, message)));
  }
  return `${blocks.join('\n\n')}\n`;
}

async function asJson({ store }: Agent, chat: Chat, messages: Message[]): Promise<string> {
  const files = [];
  for (const fileId of await filesOfChat(store.db, chat.id)) {
    const { id, name, mediaType, content } = await readFile(store.db, fileId);
    const bytes = Buffer.from(content);
    const body = mediaType.startsWith('text/')
      ? { text: bytes.toString() }
      : { base64: bytes.toString('base64') };
    files.push({ id, name, mediaType, ...body });
  }
  return `${JSON.stringify({ format: 'goosefactory-chat', version: 1, chat, messages, files }, null, 2)}\n`;
}

/** Opening the model reads its key, which `redact` knows from then on. */
export async function learnKeyOf(agent: Agent, { provider, model }: Chat): Promise<void> {
  if (provider && model) await Promise.allSettled([agent.providers.openModel({ provider, model })]);
}

export function fileStemOf({ title }: Chat): string {
  const words = redact(title).match(/[\p{L}\p{N}]+/gu) ?? ['chat'];
  return words.join('-');
}

/** A key that was pasted into the chat, or that a tool printed, is left out. */
export async function exportChat(
  agent: Agent,
  actor: Actor,
  chatId: string,
  format: 'markdown' | 'json',
): Promise<Export> {
  const chat = await getChat(agent, actor, chatId);
  const messages = await readMessages(agent.store.db, chatId, {});
  await learnKeyOf(agent, chat);
  const name = fileStemOf(chat);
  if (format === 'markdown') {
    const content = redact(asMarkdown(chat, messages));
    return { name: `${name}.md`, mediaType: 'text/markdown', content };
  }
  const content = redact(await asJson(agent, chat, messages));
  return { name: `${name}.json`, mediaType: 'application/json', content };
}
