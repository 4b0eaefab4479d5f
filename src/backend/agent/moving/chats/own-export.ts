// What "Export as JSON" writes, in Goose's shapes, so that one importer takes both.
import * as z from 'zod';
import { Chat, Message } from '../../../../contracts/chat.ts';
import type { MessagePart } from '../../../../contracts/chat.ts';
import { parseInput } from '../../../base/errors.ts';
import { gooseMessage, requestOf, resultOf, spokenPart } from './writing.ts';

const OwnExport = z.object({
  version: z.literal(1, 'a newer version of GooseFactory wrote it'),
  chat: Chat.pick({ title: true, cwd: true, provider: true, model: true, createdAt: true }),
  messages: z.array(Message),
  files: z.array(
    z.object({ id: z.string(), text: z.string().optional(), base64: z.string().optional() }),
  ),
});

export function fromOwnExport(written: unknown): { session: object; conversation: object[] } {
  const { chat, messages, files } = parseInput(OwnExport, written);

  function partOf(part: MessagePart, { toolCalls }: Message): object[] {
    if (part.type === 'text' || part.type === 'reasoning') return [spokenPart(part)];
    if (part.type === 'tool_call') {
      return toolCalls.filter(({ id }) => id === part.callId).map(requestOf);
    }
    if (part.type !== 'file') return [];
    const { id, name, mediaType } = part.file;
    const { text = '', base64 } = files.find((file) => file.id === id) ?? {};
    return base64 && mediaType.startsWith('image/')
      ? [{ type: 'image', data: base64, mimeType: mediaType }]
      : [{ type: 'text', text: `Attached: ${name}\n${text}` }];
  }

  const conversation = messages.flatMap((message) => {
    if (message.role === 'system') return [];
    const role = message.toolCalls.length > 0 ? 'assistant' : message.role;
    const parts = message.parts.flatMap((part) => partOf(part, message));
    return [gooseMessage({ ...message, role }, parts), ...message.toolCalls.flatMap(resultOf)];
  });
  const session = {
    name: chat.title,
    working_dir: chat.cwd,
    created_at: chat.createdAt,
    provider_name: chat.provider,
    model_config: { model_name: chat.model },
  };
  return { session, conversation };
}
