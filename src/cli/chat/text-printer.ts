// A chat for a person. The model's words go to stdout, and all else to stderr.
import { styleText } from 'node:util';
import { textOf } from '../../backend/agent/chats/journal.ts';
import { resultText } from '../../backend/agent/context/results.ts';
import { callSummary } from '../../backend/agent/tools/describe-call.ts';
import { redact } from '../../backend/base/redaction.ts';
import { shorten } from '../../backend/base/text.ts';
import type { Message, ToolCall } from '../../contracts/chat.ts';
import type { LivePayloads } from '../../contracts/events.ts';
import { visible } from '../output.ts';
import type { Printer } from './following.ts';

const SHOWN_LINES = 6;
const SHOWN_WIDTH = 200;
/** Joiners and marks of direction belong to some scripts and emoji. */
const CONTROLS = /(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;

export function printStyled(style: Parameters<typeof styleText>[0], text: string): void {
  const { stderr } = process;
  stderr.write(`${styleText(style, visible(redact(text)), { stream: stderr })}\n`);
}

function writeWords(text: string): void {
  const { stdout } = process;
  stdout.write(stdout.isTTY ? text.replaceAll('\r', '').replaceAll(CONTROLS, visible) : text);
}

export class TextPrinter implements Printer {
  showsAll: boolean;
  readonly #isQuiet: boolean;
  #streamedId: string | undefined;

  constructor({ quiet = false, debug = false }: { quiet?: boolean; debug?: boolean }) {
    this.#isQuiet = quiet;
    this.showsAll = debug;
  }

  /** Only a terminal is streamed to, since a reply that is tried again cannot be taken back. */
  delta({ messageId, parts, reset }: LivePayloads['chat.delta']): void {
    if (!process.stdout.isTTY) return;
    if (reset && this.#streamedId === messageId) printStyled('dim', '\n(It starts again.)');
    for (const { text } of parts.filter(({ type }) => type === 'text')) {
      this.#streamedId = messageId;
      writeWords(text);
    }
  }

  activity(text: string): void {
    if (!this.#isQuiet) printStyled('dim', `${text}…`);
  }

  message({ id, role, parts, toolCalls }: Message): void {
    const text = role === 'assistant' ? textOf(parts) : '';
    if (text)
      writeWords(`${id === this.#streamedId ? '' : text}${text.endsWith('\n') ? '' : '\n'}`);
    for (const part of parts) {
      if (part.type === 'notice' && part.kind === 'extension') printStyled('yellow', part.text);
      if (this.#isQuiet) continue;
      if (part.type === 'summary') printStyled('dim', 'Earlier messages were summarised.');
      if (part.type === 'follow_up') {
        printStyled('yellow', `${part.source} sent the model back to work:`);
        this.#excerpt(part.text.replaceAll(/\n(?:`{3,})?(?=\n|$)/g, ''));
      }
    }
    for (const { toolId, arguments: input, preview } of this.#isQuiet ? [] : toolCalls) {
      const summary = this.showsAll ? JSON.stringify(input) : callSummary(input, preview);
      printStyled('cyan', `▸ ${toolId}  ${summary}`);
    }
  }

  callEnded({ result, status, toolId }: ToolCall): void {
    if (this.#isQuiet) return;
    if (status !== 'succeeded') printStyled('yellow', `  ${toolId}: ${status}`);
    if (result) this.#excerpt(resultText(result));
  }

  /** Marked on every line, so that a tool's output cannot pass for a question of ours. */
  #excerpt(text: string): void {
    if (text.trim() === '') return;
    const all = text.trimEnd().split(/\r?\n/);
    const lines = this.showsAll
      ? all
      : all.slice(0, SHOWN_LINES).map((it) => shorten(it, SHOWN_WIDTH));
    if (all.length > lines.length) lines.push(`… and ${all.length - lines.length} more`);
    printStyled('dim', lines.map((line) => `  │ ${line}`).join('\n'));
  }
}
