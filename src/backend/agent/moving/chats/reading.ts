// Goose's messages as entries of our journal.
import { ContentBlock } from '../../../../contracts/tool.ts';
import type { ToolResult } from '../../../../contracts/tool.ts';
import { newId } from '../../../store/ids.ts';
import { errorResult } from '../../chats/call-records.ts';
import type { NewEntry, StoredPart } from '../../chats/journal.ts';
import { timeOf } from './format.ts';
import type { GooseMessage, GoosePart } from './format.ts';

export interface ReadCall {
  part: StoredPart & { type: 'tool_call' };
  toolId: string;
  /** Absent if Goose stopped before it had one. */
  result?: ToolResult;
}

export interface ReadEntry extends NewEntry {
  calls: ReadCall[];
  /** In base64. */
  images: string[];
}

function resultOf({ toolResult }: GoosePart & { type: 'toolResponse' }): ToolResult {
  const { value, error } = toolResult;
  if (!value) return errorResult(typeof error === 'string' ? error : JSON.stringify(error ?? ''));
  const content = (value.content ?? []).flatMap((block) => {
    // Older results hold their text twice, once for each reader.
    const { audience } = (block.annotations ?? {}) as { audience?: unknown };
    if (Array.isArray(audience) && !audience.includes('assistant')) return [];
    return ContentBlock.safeParse(block).data ?? [];
  });
  return { content, structuredContent: value.structuredContent, isError: value.isError ?? false };
}

function textIn({ content }: GooseMessage): string {
  return content.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n\n');
}

function addText(parts: StoredPart[], type: 'text' | 'reasoning', text: string, joins: boolean) {
  const last = parts.at(-1);
  if (joins && last?.type === type) last.text += text;
  else if (text) parts.push({ type, text });
}

class Reader {
  readonly entries: ReadEntry[] = [];
  /** Providers repeat ids, so a result belongs to the latest call with its id. */
  readonly #unanswered = new Map<string, ReadCall>();
  #previous: GooseMessage | undefined;
  #hasModelSeenAny = false;

  read(message: GooseMessage): void {
    const { userVisible, agentVisible, turnContext } = message.metadata ?? {};
    if (turnContext || (userVisible === false && agentVisible === false)) return;
    const isForModelOnly = userVisible === false && !message.content.some((it) => 'id' in it);
    const isAside =
      agentVisible === false &&
      this.#hasModelSeenAny &&
      message.content.every(({ type }) => type === 'text');
    if (isForModelOnly) this.#readUnseen(message);
    else if (isAside) this.#readAside(message);
    else this.#readSeen(message);
    this.#hasModelSeenAny ||= agentVisible !== false;
    this.#previous = message;
  }

  #add(message: GooseMessage, entry: NewEntry): ReadEntry {
    const added = { ...entry, createdAt: timeOf(message.created), calls: [], images: [] };
    this.entries.push(added);
    return added;
  }

  /** Compaction hides all earlier messages from the model, and gives it a summary. */
  #readUnseen(message: GooseMessage): void {
    const text = textIn(message);
    if (!text) return;
    if (!this.#hasModelSeenAny && this.entries.length > 0) {
      const parts = [{ type: 'summary', text } as const];
      this.#add(message, { role: 'system', parts, summarizesThrough: this.entries.length });
    } else if (message.role === 'user') {
      this.#add(message, { role: 'system', parts: [{ type: 'follow_up', source: 'Goose', text }] });
    }
  }

  /** A slash command, or what Goose said to it. */
  #readAside(message: GooseMessage): void {
    const text = textIn(message);
    if (text)
      this.#add(message, { role: 'system', parts: [{ type: 'notice', kind: 'note', text }] });
  }

  #readSeen(message: GooseMessage): void {
    const { id, role, content } = message;
    const last = this.entries.at(-1);
    // A streamed reply may be stored in pieces.
    const goesOn = role === 'assistant' && last?.role === role && !!id && id === this.#previous?.id;
    const entry = goesOn ? last : this.#add(message, { role, parts: [] });
    for (const part of content) this.#readPart(entry, part, goesOn);
    if (entry.parts.length + entry.images.length === 0) this.entries.pop();
    for (const part of content.filter((each) => each.type === 'error')) {
      const notice = { type: 'notice', kind: 'error', text: part.message } as const;
      this.#add(message, { role: 'system', parts: [notice] });
    }
  }

  #readPart(entry: ReadEntry, part: GoosePart, joins: boolean): void {
    switch (part.type) {
      case 'text':
      case 'reasoning':
        return addText(entry.parts, part.type, part.text, joins);
      case 'thinking':
        return addText(entry.parts, 'reasoning', part.thinking, joins);
      case 'image':
        return void entry.images.push(part.data);
      case 'toolRequest': {
        if (!part.toolCall.value || entry.role !== 'assistant') return;
        const { name: toolId, arguments: input } = part.toolCall.value;
        const legal = (text: string): string => text.replaceAll(/[^\w-]/g, '_').slice(0, 64);
        const asked = { id: legal(part.id), name: legal(toolId) || 'tool', input: input ?? {} };
        const call: ReadCall = { toolId, part: { type: 'tool_call', callId: newId(), asked } };
        entry.parts.push(call.part);
        entry.calls.push(call);
        return void this.#unanswered.set(part.id, call);
      }
      case 'toolResponse': {
        const call = this.#unanswered.get(part.id);
        if (call) call.result = resultOf(part);
        return void this.#unanswered.delete(part.id);
      }
    }
  }
}

export function entriesOf(messages: GooseMessage[]): ReadEntry[] {
  const reader = new Reader();
  for (const message of messages) reader.read(message);
  return reader.entries;
}
