import type { CallDraft, LivePayloads, StreamedPart } from '../../contracts/events.ts';
import { Emitter } from '../base/emitter.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import type { CallProgress } from '../extensions/toolbox.ts';
import { newId } from '../store/ids.ts';

/** About a frame. A message for each token would cost more than making the token. */
const BATCH_MS = 16;
const MAX_KEPT_OUTPUT = 32_000;

type ChatSignals = Omit<LivePayloads, 'config.changed'>;
export type LiveSignal = {
  [Type in keyof ChatSignals]: { type: Type; data: ChatSignals[Type] };
}[keyof ChatSignals];

function append(parts: StreamedPart[], { type, text }: StreamedPart): void {
  const last = parts.at(-1);
  if (last?.type === type) last.text += text;
  else parts.push({ type, text });
}

/** What one running turn has shown and not yet stored. */
export class LiveTurn {
  readonly #chatId: string;
  readonly #send: (signal: LiveSignal) => void;
  readonly #calls = new Map<string, CallProgress>();
  readonly #unsentCalls = new Map<string, CallProgress>();
  /** By the provider's id for the call. `text` is what has been sent. */
  readonly #drafts = new Map<string, CallDraft & { unsent: string }>();
  #reply: { messageId: string; parts: StreamedPart[] } | undefined;
  #unsentParts: StreamedPart[] = [];
  #activity: string | null = null;
  #timer: NodeJS.Timeout | undefined;

  constructor(chatId: string, send: (signal: LiveSignal) => void) {
    this.#chatId = chatId;
    this.#send = send;
  }

  /** The reply so far, all of which has been sent. */
  partialReply(): { messageId: string; parts: StreamedPart[] } | undefined {
    this.flush();
    return this.#reply?.parts.length ? this.#reply : undefined;
  }

  outputOf(callId: string): string {
    return this.#calls.get(callId)?.output ?? '';
  }

  /** Takes back whatever an earlier attempt at the reply showed. */
  beginReply(messageId: string): void {
    const wasShown = Boolean(this.#reply?.parts.length) || this.#drafts.size > 0;
    this.#drafts.clear();
    this.#unsentParts = [];
    this.#reply = { messageId, parts: [] };
    if (wasShown) this.#send(this.#delta(messageId, [], true));
  }

  addToReply(part: StreamedPart): void {
    this.setActivity(null);
    append(this.#unsentParts, part);
    this.#flushSoon();
  }

  addToDraft(providerId: string, { text, ...tool }: Omit<CallDraft, 'callId'>): void {
    const draft = this.#drafts.get(providerId) ?? {
      ...tool,
      callId: newId(),
      text: '',
      unsent: '',
    };
    draft.unsent += text;
    this.#drafts.set(providerId, draft);
    this.#flushSoon();
  }

  draftOf(callId: string): CallDraft | undefined {
    return this.#drafts.values().find((draft) => draft.callId === callId);
  }

  /** The id that its app already knows the call by. */
  draftIdOf(providerId: string): string | undefined {
    return this.#drafts.get(providerId)?.callId;
  }

  /** Only once the reply is stored, so that an app finds its call in one place or the other. */
  endDrafts(): void {
    this.#drafts.clear();
  }

  endReply(): void {
    this.flush();
    this.#reply = undefined;
  }

  addProgress(callId: string, progress: CallProgress): void {
    const unsent = this.#unsentCalls.get(callId);
    const output = ((unsent?.output ?? '') + (progress.output ?? '')).slice(-MAX_KEPT_OUTPUT);
    this.#unsentCalls.set(callId, { ...unsent, ...progress, output: output || undefined });
    this.#flushSoon();
  }

  endCall(callId: string): void {
    this.flush();
    this.#calls.delete(callId);
  }

  setActivity(text: string | null): void {
    if (text === this.#activity) return;
    this.#activity = text;
    this.#send({ type: 'chat.activity', data: { chatId: this.#chatId, text } });
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#reply && this.#unsentParts.length > 0) {
      for (const part of this.#unsentParts) append(this.#reply.parts, part);
      this.#send(this.#delta(this.#reply.messageId, this.#unsentParts, false));
    }
    this.#unsentParts = [];
    for (const draft of this.#drafts.values()) {
      if (draft.unsent) this.#send(this.#draft(draft, draft.unsent));
      draft.text += draft.unsent;
      draft.unsent = '';
    }
    for (const [callId, progress] of this.#unsentCalls) {
      const output = (this.outputOf(callId) + (progress.output ?? '')).slice(-MAX_KEPT_OUTPUT);
      this.#calls.set(callId, { ...this.#calls.get(callId), ...progress, output });
      this.#send(this.#progress(callId, progress));
    }
    this.#unsentCalls.clear();
  }

  /** What has been sent so far, for someone who has just begun to listen. */
  recap(): LiveSignal[] {
    const signals = Array.from(this.#calls, ([callId, shown]) => this.#progress(callId, shown));
    if (this.#reply?.parts.length) {
      signals.push(this.#delta(this.#reply.messageId, structuredClone(this.#reply.parts), true));
    }
    for (const draft of this.#drafts.values()) signals.push(this.#draft(draft, draft.text));
    if (this.#activity) {
      signals.push({ type: 'chat.activity', data: { chatId: this.#chatId, text: this.#activity } });
    }
    return signals;
  }

  #flushSoon(): void {
    this.#timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  #delta(messageId: string, parts: StreamedPart[], reset: boolean): LiveSignal {
    return { type: 'chat.delta', data: { chatId: this.#chatId, messageId, parts, reset } };
  }

  #draft({ callId, toolId, extension, appUri }: CallDraft, text: string): LiveSignal {
    const data = { chatId: this.#chatId, callId, toolId, extension, appUri, text };
    return { type: 'chat.call_draft', data };
  }

  #progress(callId: string, progress: CallProgress): LiveSignal {
    return { type: 'chat.call_progress', data: { chatId: this.#chatId, callId, ...progress } };
  }
}

/** The turns that run in this process, and the signals that they send before anything is stored. */
export class Live {
  readonly #signals = new Emitter<LiveSignal>();
  readonly #turns = new Map<string, LiveTurn>();

  /** To the other nodes of a team. */
  relay: { send(signal: LiveSignal): void; askForRecap(chatId: string): void } | undefined;

  hear(signal: LiveSignal): void {
    this.#signals.emit(signal);
  }

  /** What the chat's turn has shown so far. From another node, it comes as signals instead. */
  recap(chatId: string): LiveSignal[] {
    const turn = this.turnOf(chatId);
    if (!turn) this.relay?.askForRecap(chatId);
    return turn?.recap() ?? [];
  }

  on(listener: (signal: LiveSignal) => void): Unsubscribe {
    return this.#signals.on(listener);
  }

  turnOf(chatId: string): LiveTurn | undefined {
    return this.#turns.get(chatId);
  }

  /** Once it is disposed or `signal` aborts, the turn sends nothing more. */
  open(chatId: string, signal: AbortSignal): LiveTurn & Disposable {
    const isCurrent = (): boolean => this.#turns.get(chatId) === turn;
    const turn: LiveTurn = new LiveTurn(chatId, (live) => {
      if (isCurrent() && (!signal.aborted || live.type === 'chat.activity')) {
        this.#signals.emit(live);
        this.relay?.send(live);
      }
    });
    this.#turns.set(chatId, turn);
    return Object.assign(turn, {
      [Symbol.dispose]: () => {
        turn.setActivity(null);
        if (isCurrent()) this.#turns.delete(chatId);
      },
    });
  }
}
