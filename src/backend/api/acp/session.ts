import type { ContentBlock, PromptResponse, StopReason } from '@agentclientprotocol/sdk';
import type { Chat, NoticeKind } from '../../../contracts/chat.ts';
import { queuedMessages } from '../../agent/chats/chat-records.ts';
import { readMessages } from '../../agent/chats/journal.ts';
import { cancelTurn, changeQueuedMessage, sendMessage } from '../../agent/chats/sending.ts';
import { seeTurnThrough } from '../../agent/turn/running.ts';
import { AppError } from '../../base/errors.ts';
import { inBackground } from '../../base/log.ts';
import type { ChatServer, Toolbox } from '../../extensions/toolbox.ts';
import type { Peer } from './peer.ts';
import { messageFrom } from './prompt.ts';
import { Relay } from './relay.ts';

const STOP_REASONS: Partial<Record<NoticeKind, StopReason>> = {
  cancelled: 'cancelled',
  turn_limit: 'max_turn_requests',
  output_limit: 'max_tokens',
  refusal: 'refusal',
};

/** One chat that a client has open. This process runs its turns, with the client's servers. */
export class Session {
  readonly #peer: Peer;
  readonly #chatId: string;
  readonly #toolbox: Toolbox;
  readonly #relay: Relay;
  readonly #left = new AbortController();
  readonly #shutdown: AbortSignal;
  /** The end of the prompts and the resumed turn, which run one after another. */
  #work: Promise<unknown> = Promise.resolve();
  #cancels = 0;

  constructor(peer: Peer, chat: Chat, servers: ChatServer[]) {
    this.#peer = peer;
    this.#chatId = chat.id;
    this.#shutdown = AbortSignal.any([this.#left.signal, peer.gone]);
    this.#toolbox = peer.services.extensions.openToolbox({ cwd: chat.cwd, servers });
    this.#relay = new Relay(peer, chat, this.#shutdown);
  }

  async replayAndResume(): Promise<void> {
    await this.#relay.replay();
    const resumed = this.#inTurn(async () => {
      // A client knows the session only once it has the answer to its load.
      await new Promise(setImmediate);
      this.#relay.askOpenQuestions();
      await this.#seeTurnThrough();
    });
    inBackground('Resuming a turn', resumed);
  }

  async prompt(blocks: ContentBlock[], request: AbortSignal): Promise<PromptResponse> {
    const cancelsBefore = this.#cancels;
    const isCancelled = (): boolean => this.#cancels > cancelsBefore;
    const cancel = (): void => {
      // A client that goes away has cancelled nothing: its approval must outlive it.
      if (!this.#shutdown.aborted) inBackground('Cancelling', this.cancel());
    };
    request.addEventListener('abort', cancel);
    try {
      return { stopReason: await this.#inTurn(() => this.#say(blocks, isCancelled)) };
    } finally {
      request.removeEventListener('abort', cancel);
    }
  }

  async cancel(): Promise<void> {
    this.#cancels += 1;
    await cancelTurn(this.#peer.services, this.#peer.actor, this.#chatId);
  }

  async leave(): Promise<void> {
    this.#left.abort();
    await this.#work;
    await this.#relay.settled();
    this.#toolbox[Symbol.dispose]();
  }

  async #say(blocks: ContentBlock[], isCancelled: () => boolean): Promise<StopReason> {
    const { services, actor } = this.#peer;
    const chatId = this.#chatId;
    const message = await messageFrom(services.store, actor, blocks);
    if (isCancelled() || this.#shutdown.aborted) return 'cancelled';

    using _prompting = this.#relay.prompting(message.id);
    await sendMessage(services, actor, chatId, message, 'client');
    await this.#seeTurnThrough();
    await this.#relay.settled();
    if (this.#shutdown.aborted) return 'cancelled';

    // It waited behind a turn from elsewhere, which ended early. The client hears how.
    if ((await queuedMessages(services.store.db, chatId)).some(({ id }) => id === message.id)) {
      await changeQueuedMessage(services, actor, { chatId, messageId: message.id }, null);
    }
    return isCancelled() ? 'cancelled' : this.#stopReason();
  }

  async #stopReason(): Promise<StopReason> {
    const [last] = await readMessages(this.#peer.services.store.db, this.#chatId, { latest: 1 });
    const notice = last?.parts.find((part) => part.type === 'notice');
    if (notice?.kind === 'error' || notice?.kind === 'no_model') {
      throw new AppError('SERVICE_UNAVAILABLE', notice.text);
    }
    return (notice && STOP_REASONS[notice.kind]) ?? 'end_turn';
  }

  #seeTurnThrough(): Promise<void> {
    const options = { runner: 'client', shutdown: this.#shutdown, toolbox: this.#toolbox } as const;
    return seeTurnThrough(this.#peer.services, this.#chatId, options);
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#work.then(work);
    this.#work = Promise.allSettled([result]);
    return result;
  }
}
