// A chat for a program, in the shapes of Goose's `--output-format`.
import * as goose from '../../backend/agent/moving/chats/writing.ts';
import { redact } from '../../backend/base/redaction.ts';
import { newId } from '../../backend/store/ids.ts';
import type { Db } from '../../backend/store/schema.ts';
import type { Message, Usage } from '../../contracts/chat.ts';
import { printNote } from '../output.ts';
import type { Printer } from './following.ts';

export interface Ending {
  chatId?: string;
  usage: Usage;
  /** The answer that fits the response schema. */
  finalOutput?: string;
  /** Why the command exits 1. */
  error?: string;
  /** Beyond Goose's fields. */
  more?: object;
}

export interface JsonPrinter extends Printer {
  end(ending: Ending): Promise<void>;
}

function printJson(value: object): void {
  process.stdout.write(`${redact(JSON.stringify(value))}\n`);
}

function fromModel(id: string, content: object[]): goose.WrittenMessage {
  return goose.gooseMessage(
    { id, role: 'assistant', createdAt: new Date().toISOString() },
    content,
  );
}

function answerOf({ finalOutput: text }: Ending): goose.WrittenMessage[] {
  return text === undefined ? [] : [fromModel(newId(), [{ type: 'text', text }])];
}

function warnOfExtensions({ parts }: Message): void {
  for (const part of parts) {
    if (part.type === 'notice' && part.kind === 'extension') printNote(part.text);
  }
}

export function jsonPrinter(db: Db): JsonPrinter {
  return {
    message: warnOfExtensions,
    async end(ending) {
      const { chatId, usage, error, more } = ending;
      const said = chatId ? await goose.conversationOf(db, chatId) : [];
      const status = error === undefined ? 'completed' : 'error';
      printJson({
        messages: [...said.filter(({ metadata }) => metadata.userVisible), ...answerOf(ending)],
        metadata: { ...goose.tokensOf(usage), status, error, ...more },
      });
    },
  };
}

/** A reply comes in pieces that share its id. */
export function streamPrinter(db: Db): JsonPrinter {
  const print = (message: goose.WrittenMessage): void => printJson({ type: 'message', message });
  let streamedId: string | undefined;
  return {
    delta({ messageId, parts }) {
      streamedId = messageId;
      if (parts.length > 0) print(fromModel(messageId, parts.map(goose.spokenPart)));
    },
    async message(message) {
      warnOfExtensions(message);
      if (message.role === 'user') return;
      const parts = message.parts.filter((it) => message.id !== streamedId || !('text' in it));
      (await goose.saidIn(db, { ...message, parts })).forEach(print);
    },
    callEnded: (call) => goose.resultOf(call).forEach(print),
    async end(ending) {
      const { usage, error, more } = ending;
      answerOf(ending).forEach(print);
      const last = error === undefined ? { type: 'complete' } : { type: 'error', error };
      printJson({ ...last, ...goose.tokensOf(usage), ...more });
    },
  };
}
