import type { LanguageModelV4FilePart } from '@ai-sdk/provider';
import { isEmbeddedPage } from '../../../contracts/app-sources.ts';
import type { FileRef } from '../../../contracts/chat.ts';
import type { ContentBlock, ToolResult } from '../../../contracts/tool.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { insertFile, linkFiles, TEXT } from '../chats/files.ts';
import { cutWithPointer } from './saved-text.ts';
import { estimateTokens } from './tokens.ts';

const READABLE_IMAGE = /^image\/(png|jpeg|gif|webp)$/;
/** Anthropic's limit. One image past it would fail every later request of the chat. */
const MAX_IMAGE_BASE64 = 5 * 1024 * 1024;
const MAX_IMAGES = 8;

function isReadableImage(block: ContentBlock): block is ContentBlock & { type: 'image' } {
  if (block.type !== 'image') return false;
  return READABLE_IMAGE.test(block.mimeType) && block.data.length <= MAX_IMAGE_BASE64;
}

/** Whether all that the block holds is in its text. */
function isText(block: ContentBlock): boolean {
  if (block.type === 'resource') return block.resource.text !== undefined && !isEmbeddedPage(block);
  return block.type === 'text' || block.type === 'resource_link';
}

function blockText(block: ContentBlock): string[] {
  switch (block.type) {
    case 'text':
      return [block.text];
    case 'resource_link':
      return [`Resource ${block.name} at ${block.uri}. ${block.description ?? ''}`.trim()];
    case 'resource': {
      const { uri, text, mimeType = 'binary' } = block.resource;
      if (isEmbeddedPage(block)) return [`[A page for the person to see: ${uri}]`];
      return [text === undefined ? `[${uri}: ${mimeType} data, not shown]` : `${uri}:\n${text}`];
    }
    default:
      return isReadableImage(block) ? [] : [`[${block.mimeType} data, not shown]`];
  }
}

/** What the model reads of a result, but for its images. */
export function resultText({ content, structuredContent }: ToolResult): string {
  const lines = content.flatMap(blockText);
  const saysNothing = !content.some((block) => block.type === 'text' && block.text.trim() !== '');
  if (saysNothing && structuredContent !== undefined) lines.push(JSON.stringify(structuredContent));
  return lines.join('\n');
}

export function resultImages({ content }: ToolResult): LanguageModelV4FilePart[] {
  return content
    .filter(isReadableImage)
    .slice(0, MAX_IMAGES)
    .map(({ data, mimeType }) => ({
      type: 'file',
      data: { type: 'data', data },
      mediaType: mimeType,
    }));
}

/** Moves the text of a result that is over the budget to a file, and leaves its start and end. */
export async function fitResult(
  tx: Transaction,
  chat: Pick<ChatRow, 'id' | 'ownerId'>,
  result: ToolResult,
  tokens: number,
): Promise<{ result: ToolResult; file?: FileRef }> {
  const text = resultText(result);
  if (estimateTokens(text) <= tokens) return { result };
  const content = Buffer.from(text);
  const file = await insertFile(tx, chat.ownerId, { name: 'result.txt', mediaType: TEXT, content });
  await linkFiles(tx, chat.id, [file.id]);
  const cut: ContentBlock = { type: 'text', text: cutWithPointer(text, tokens, file.id) };
  const media = result.content.filter((block) => !isText(block));
  return { result: { ...result, content: [cut, ...media] }, file };
}
