import type { LanguageModelV4Message } from '@ai-sdk/provider';
import type { Db } from '../../store/schema.ts';
import { readEntries } from '../chats/journal.ts';
import type { ModelChoice } from '../providers/model.ts';
import { renderEntry, renderSummary } from './render.ts';
import type { RenderContext } from './render.ts';
import { estimateTokens, IMAGE_TOKENS } from './tokens.ts';
import type { Budget } from './tokens.ts';

const PDF_BASE64_PER_TOKEN = 50;

/** One message of the journal as the model sees it. A call and its result are never apart. */
export interface Exchange {
  position: number;
  messages: LanguageModelV4Message[];
  tokens: number;
}

function tokensOf(messages: LanguageModelV4Message[]): number {
  let mediaTokens = 0;
  const text = JSON.stringify(messages, (key, value: { type?: string } | null) => {
    if (key === 'providerOptions') return undefined;
    if (value?.type !== 'file') return value;
    const { mediaType, data } = value as { mediaType: string; data: { data: string } };
    const isImage = mediaType.startsWith('image/');
    mediaTokens += isImage ? IMAGE_TOKENS : Math.ceil(data.data.length / PDF_BASE64_PER_TOKEN);
    return undefined;
  });
  return estimateTokens(text) + mediaTokens;
}

async function latestSummary(
  db: Db,
  chatId: string,
): Promise<{ text?: string; through: number } | undefined> {
  const row = await db
    .selectFrom('messages')
    .select('id')
    .where('chatId', '=', chatId)
    .where('summarizesThrough', 'is not', null)
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  const [entry] = row ? await readEntries(db, chatId, row) : [];
  if (!entry) return undefined;
  // A turn that starts afresh drops what came before, with no summary.
  const text = entry.parts.find((part) => part.type === 'summary')?.text;
  return { text, through: entry.summarizesThrough ?? 0 };
}

/** The model's view of a chat: its latest summary and all after. Each message is rendered once. */
export class History {
  readonly summary: string | undefined;
  readonly exchanges: Exchange[] = [];
  readonly messages: LanguageModelV4Message[];
  readonly #chatId: string;
  readonly #context: RenderContext;
  #readThrough: number;
  #tokens: number;
  /** How far the provider's own count was from our estimate, when it last gave one. */
  #correction = 0;

  private constructor(
    chatId: string,
    context: RenderContext,
    summary?: { text?: string; through: number },
  ) {
    this.#chatId = chatId;
    this.#context = context;
    this.summary = summary?.text;
    this.messages = summary?.text ? [renderSummary(summary.text)] : [];
    this.#readThrough = summary?.through ?? 0;
    this.#tokens = tokensOf(this.messages);
  }

  static async load(db: Db, chatId: string, model: ModelChoice, budget: Budget): Promise<History> {
    const context = { db, model, budget, usedCallIds: new Set<string>() };
    const history = new History(chatId, context, await latestSummary(db, chatId));
    await history.readNew();
    return history;
  }

  get tokens(): number {
    return this.#tokens + this.#correction;
  }

  suits({ provider, model }: ModelChoice, { limit }: Budget): boolean {
    const own = this.#context;
    return (
      own.model.provider === provider && own.model.model === model && own.budget.limit === limit
    );
  }

  /** Only while no call of the chat is open. */
  async readNew(): Promise<void> {
    const entries = await readEntries(this.#context.db, this.#chatId, { after: this.#readThrough });
    for (const entry of entries) {
      this.#readThrough = entry.position;
      const messages = await renderEntry(entry, this.#context);
      if (messages.length === 0) continue;
      const tokens = tokensOf(messages);
      this.exchanges.push({ position: entry.position, messages, tokens });
      this.messages.push(...messages);
      this.#tokens += tokens;
    }
  }

  /**
   * Takes the provider's count of what was just sent. A count far below the estimate is not
   * trusted: some servers count only what they did not cut off or have cached.
   */
  calibrate(countedTokens: number): void {
    this.#correction = Math.max(countedTokens, this.#tokens * 0.7) - this.#tokens;
  }
}
