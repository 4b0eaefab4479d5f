import { AppError } from '../../base/errors.ts';
import type { Inventory, Toolbox } from '../../extensions/toolbox.ts';
import { SYSTEM } from '../../identity/access.ts';
import { chatsOf, lessonsAsText, lessonsInForce } from '../../learning/lessons/records.ts';
import { assertLease } from '../../store/leases.ts';
import type { Lease } from '../../store/leases.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import { changeChat, readChatRow, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { readHints } from '../context/hints.ts';
import { History } from '../context/history.ts';
import { budgetFor } from '../context/tokens.ts';
import type { Budget } from '../context/tokens.ts';
import type { LiveTurn } from '../live.ts';
import type { Model, ModelChoice } from '../providers/model.ts';
import { Repetition } from '../safety/repetition.ts';
import type * as Screening from '../safety/screening.ts';
import { readDefaults } from '../settings.ts';
import { Catalog } from '../tools/catalog.ts';

const DEFAULT_CONTEXT_LIMIT = 128_000;
const DEFAULT_TOOL_BUDGET = 8000;
const MAX_TOOL_SHARE = 0.2;
/** A wait shorter than this is not worth a line on screen. */
const NOTICEABLE_MS = 300;

export class NoModelError extends AppError {
  constructor() {
    super('CONFLICT', 'No model is set up. Choose one in Settings, or call a tool with /tool.');
  }
}

interface Holdings {
  chatId: string;
  lease: Lease;
  toolbox: Toolbox;
  live: LiveTurn;
  signal: AbortSignal;
}

/** What one run of a turn holds, and what it keeps in memory from step to step. */
export class Turn implements Holdings {
  readonly agent: Agent;
  readonly chatId: string;
  readonly lease: Lease;
  readonly toolbox: Toolbox;
  readonly live: LiveTurn;
  readonly signal: AbortSignal;
  readonly repetition: Repetition = new Repetition();
  #history: History | undefined;
  #lessons: string | undefined;
  #notes: { madeFrom: Inventory; texts: string[] } | undefined;
  #hints: { folders: number; text: string } | undefined;
  #catalog: { madeFrom: unknown[]; catalog: Catalog } | undefined;

  constructor(agent: Agent, { chatId, lease, toolbox, live, signal }: Holdings) {
    this.agent = agent;
    this.chatId = chatId;
    this.lease = lease;
    this.toolbox = toolbox;
    this.live = live;
    this.signal = signal;
  }

  /** Every write of a turn goes through here, so that none lands after its lease has ended. */
  write<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.agent.store.write(SYSTEM, async (tx) => {
      this.signal.throwIfAborted();
      await assertLease(tx, this.lease);
      return work(tx);
    });
  }

  readChat(): Promise<ChatRow> {
    return readChatRow(this.agent.store.db, this.chatId);
  }

  /** A chat that began with no model takes the first one that is set up. */
  async openModel(chat: ChatRow): Promise<Model> {
    const { provider, model } = chat.model ? chat : readDefaults(this.agent.config);
    if (!provider || !model) throw new NoModelError();
    if (!chat.model) await this.write((tx) => changeChat(tx, chat.id, { provider, model }));
    return this.openChosen({ provider, model });
  }

  async openChosen(choice: ModelChoice): Promise<Model> {
    const { config, providers } = this.agent;
    const opened = await providers.openModel(choice);
    if (!config.getFlag('GOOSE_TOOLSHIM')) return opened;
    const model = config.get('GOOSE_TOOLSHIM_OLLAMA_MODEL');
    const interpreter = model
      ? await providers.openModel({ provider: 'ollama', model })
      : undefined;
    return (await import('../models/tool-shim.ts')).withToolShim(opened, interpreter);
  }

  async screening(): Promise<typeof Screening | undefined> {
    const isOn = this.agent.config.getFlag('SECURITY_PROMPT_ENABLED');
    return isOn ? import('../safety/screening.ts') : undefined;
  }

  budget(chat: ChatRow, model?: Model): Budget {
    const stated = model?.contextLimit ?? chat.contextLimit ?? DEFAULT_CONTEXT_LIMIT;
    return budgetFor(Math.min(stated, chat.learnedLimit ?? Infinity));
  }

  async inventory(chat: ChatRow): Promise<Inventory> {
    this.toolbox.follow(setupOf(chat));
    const timer = setTimeout(() => this.live.setActivity('Starting extensions'), NOTICEABLE_MS);
    try {
      return await this.toolbox.inventory(this.signal);
    } finally {
      clearTimeout(timer);
      this.live.setActivity(null);
    }
  }

  /** A denied tool stays in it, so that a call of it is told why it did not run. */
  catalog(chat: ChatRow, { tools }: Inventory, model: Model): Catalog {
    const budget = this.budget(chat, model);
    const wanted = this.agent.config.getNumber('GOOSEFACTORY_TOOL_BUDGET');
    const tokenBudget = wanted ?? Math.min(DEFAULT_TOOL_BUDGET, budget.limit * MAX_TOOL_SHARE);
    const madeFrom = [tools, tokenBudget, model.maxTools, chat.setup];
    if (!this.#catalog?.madeFrom.every((source, index) => source === madeFrom[index])) {
      const catalog = new Catalog(
        tools,
        { tokenBudget, maxTools: model.maxTools },
        setupOf(chat).responseSchema,
      );
      this.#catalog = { madeFrom, catalog };
    }
    return this.#catalog.catalog;
  }

  /**
   * What the system text holds beside the tools' instructions. It is read once a turn, and again
   * when an extension or a subfolder joins. What changes most comes last.
   */
  async briefing(chat: ChatRow, inventory: Inventory): Promise<string[]> {
    const { store, config } = this.agent;
    this.#lessons ??= lessonsAsText(await lessonsInForce(store.db, chatsOf(chat.ownerId)));
    if (this.#notes?.madeFrom !== inventory) {
      const texts = inventory.tools.length > 0 ? await this.toolbox.briefings() : [];
      this.#notes = { madeFrom: inventory, texts };
    }
    const { hintFolders = [] } = setupOf(chat);
    if (this.#hints?.folders !== hintFolders.length) {
      const text = await readHints(config, chat.cwd, hintFolders);
      this.#hints = { folders: hintFolders.length, text };
    }
    return [this.#lessons, ...this.#notes.texts, this.#hints.text].filter(Boolean);
  }

  async history(model: Model, budget: Budget): Promise<History> {
    if (this.#history?.suits(model, budget)) await this.#history.readNew();
    else this.#history = await History.load(this.agent.store.db, this.chatId, model, budget);
    return this.#history;
  }

  forgetHistory(): void {
    this.#history = undefined;
  }
}
