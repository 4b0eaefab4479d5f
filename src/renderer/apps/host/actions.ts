// What an app can have done, in whichever dialect it asks.
import * as api from '../../../client/generated/index.ts';
import { dataOf } from '../../../client/replies.ts';
import type { ToolCall } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { ExtensionResource } from '../../../contracts/extension.ts';
import type { ModalResponse } from '../../../contracts/feedback.ts';
import type { ContentBlock, ToolResult } from '../../../contracts/tool.ts';
import { subscribe } from '../../api/events.ts';
import { safeLink } from '../../lib/links.ts';
import { type AppView, type AppWish, loadedViews } from '../views.ts';
import { rateLimit } from './gate.ts';

export const MAX_INLINE_HEIGHT = 800;
const MIN_HEIGHT = 32;
const MAX_TEXT = 20_000;
const MAX_NOTE = 500;

export class AppActions {
  readonly #view: AppView;
  readonly #signal: AbortSignal;
  readonly #path: { chatId: string; callId: string };
  readonly #mayRequest = rateLimit(40, 10);
  /** A click counts for some seconds, and must not pay for a flood. */
  readonly #mayActOnClick = rateLimit(3, 0.5);
  #hasSizedItself = false;

  constructor(view: AppView, signal: AbortSignal) {
    this.#view = view;
    this.#signal = signal;
    this.#path = { chatId: view.identity.chatId, callId: view.identity.callId };
  }

  resize(height: number): void {
    this.#hasSizedItself = true;
    this.#setHeight(height);
  }

  /** Our own measure of the page, for one that never says. */
  fitTo(height: number): void {
    if (!this.#hasSizedItself && height > 0) this.#setHeight(height);
  }

  notify(text: string): void {
    this.#view.note.set({ tone: 'plain', text: text.slice(0, MAX_NOTE) });
  }

  async callTool(name: string, input: JsonObject): Promise<ToolResult> {
    const options = this.#options();
    // Listening begins first, since the call may end before its request is answered.
    const ended = new Map<string, ToolCall>();
    let wake = (): void => {};
    const stop = subscribe(`chat:${this.#path.chatId}`, {
      onEvent({ type, data }) {
        if (type !== 'chat.call_updated' || !data.call.finishedAt) return;
        ended.set(data.call.id, data.call);
        wake();
      },
    });
    const waiting = {
      tone: 'waiting',
      text: `Its call of ${name} waits for you in Decisions.`,
    } as const;
    this.#signal.addEventListener('abort', stop);
    try {
      let call: ToolCall = await dataOf(
        api.callAppTool({ ...options, body: { name, arguments: input } }),
      );
      if (call.status === 'awaiting_approval') this.#view.note.set(waiting);
      while (!(call = ended.get(call.id) ?? call).result) {
        await new Promise<void>((resolve) => (wake = resolve));
      }
      return call.result;
    } finally {
      stop();
      this.#signal.removeEventListener('abort', stop);
      if (this.#view.note.get() === waiting) this.#view.note.set(null);
    }
  }

  listResources(): Promise<ExtensionResource[]> {
    return dataOf(api.listAppResources(this.#options()));
  }

  readResource(uri: string): Promise<ContentBlock[]> {
    return dataOf(api.readAppResource({ ...this.#options(), body: { uri } }));
  }

  async tellModel(text: string): Promise<void> {
    // With no signal, so that what an app says as it is torn down still arrives.
    await api.setAppContext({
      path: this.#options().path,
      body: { text: text.slice(0, MAX_TEXT) },
    });
  }

  async giveFeedback(response: ModalResponse): Promise<void> {
    const body = {
      block: this.#view.identity.block,
      response,
      openApps: loadedViews().length || 1,
    };
    await api.giveAppFeedback({ path: this.#options().path, body });
  }

  async say(text: string, byPerson: boolean): Promise<void> {
    if (!text.trim() || text.length > MAX_TEXT) {
      throw new Error(`A message must be text of at most ${MAX_TEXT} characters.`);
    }
    await this.#consent({ action: 'Send', subject: text }, byPerson);
    await api.sendMessage({ path: { chatId: this.#path.chatId }, body: { text } });
  }

  async openLink(address: string, byPerson: boolean): Promise<void> {
    const link = safeLink(address);
    if (!link) throw new Error('Only http, https and mailto links can be opened.');
    await this.#consent({ action: 'Open', subject: link }, byPerson);
    open(link, '_blank', 'noopener,noreferrer');
  }

  /** Otherwise a page could speak for the person, and would each time an old chat is opened. */
  async #consent(wish: Omit<AppWish, 'answer'>, byPerson: boolean): Promise<void> {
    if (byPerson && this.#mayActOnClick()) return;
    // Replacing it could change what the person is about to grant.
    if (this.#view.wish.get()) throw new Error('An earlier request still waits for the person.');
    const isGranted = await new Promise<boolean>((answer) =>
      this.#view.wish.set({ ...wish, answer }),
    );
    this.#view.wish.set(null);
    if (!isGranted) throw new Error('The person declined.');
  }

  #setHeight(height: number): void {
    // On the stage it has the stage's size, which it should not keep.
    if (this.#view.isStaged || !Number.isFinite(height)) return;
    this.#view.height.set(Math.ceil(Math.min(Math.max(height, MIN_HEIGHT), MAX_INLINE_HEIGHT)));
  }

  #options(): { path: { chatId: string; callId: string }; signal: AbortSignal } {
    if (!this.#mayRequest()) throw new Error('Too many requests. An app may make ten a second.');
    return { path: this.#path, signal: this.#signal };
  }
}
