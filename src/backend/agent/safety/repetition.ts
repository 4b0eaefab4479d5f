import type { Db } from '../../store/schema.ts';
import { setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { readEntries } from '../chats/journal.ts';
import type { ReplyPart } from '../providers/model.ts';

const DEFAULT_LIMIT = 10;

/** Watches one turn for a model that asks for the same calls again and again. */
export class Repetition {
  #last = '';
  #count = 0;

  /** Gives why the reply's calls must not run. Polling whose results change may go on. */
  async objection(db: Db, chat: ChatRow, parts: ReplyPart[]): Promise<string | undefined> {
    const calls = parts.filter((part) => part.type === 'tool_call');
    const asked = calls.map(({ name, input }) => name + input).join('\n');
    this.#count = asked === this.#last && chat.steps > 0 ? this.#count + 1 : 0;
    this.#last = asked;
    const own = setupOf(chat).maxToolRepetitions;
    if (!calls[0] || this.#count < (own ?? DEFAULT_LIMIT)) return undefined;
    const earlier = await readEntries(db, chat.id, { latest: DEFAULT_LIMIT });
    const outcomes = new Set(
      earlier.map((entry) => entry.calls.map(({ result }) => result).join()),
    );
    if (own === undefined && outcomes.size > 1) return undefined;
    return `Stopped: the model had made the same call of ${calls[0].name} ${this.#count} times in a row.`;
  }
}
