import type { Message, ToolCall } from '../../contracts/chat.ts';
import type { CallDraft, StreamedPart } from '../../contracts/events.ts';

/** The loaded messages have no gaps, so a position gives an index. */
export function withMessage(messages: Message[], message: Message): Message[] {
  const index = message.position - (messages[0]?.position ?? message.position);
  if (index < 0) return messages;
  if (index >= messages.length) return [...messages, message];
  return messages[index]?.id === message.id ? messages : messages.with(index, message);
}

export function withCall(messages: Message[], call: ToolCall): Message[] {
  const index = messages.findLastIndex(({ id }) => id === call.messageId);
  const message = messages[index];
  if (!message) return messages;
  // An event that was sent before the page was read must not reopen a finished call.
  const toolCalls = message.toolCalls.map((known) =>
    known.id === call.id && (call.finishedAt || !known.finishedAt) ? call : known,
  );
  return messages.with(index, { ...message, toolCalls });
}

export function withParts(parts: StreamedPart[], more: StreamedPart[]): StreamedPart[] {
  const joined = [...parts];
  for (const { type, text } of more) {
    const start = joined.at(-1)?.type === type ? joined.pop()?.text : '';
    joined.push({ type, text: start + text });
  }
  return joined;
}

export function withDraft(drafts: CallDraft[], more: CallDraft): CallDraft[] {
  const index = drafts.findIndex(({ callId }) => callId === more.callId);
  const known = drafts[index];
  return known ? drafts.with(index, { ...known, text: known.text + more.text }) : [...drafts, more];
}

export function textOf({ parts }: Message): string {
  return parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n\n');
}
