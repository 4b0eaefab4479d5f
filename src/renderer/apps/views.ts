import type { ToolCall } from '../../contracts/chat.ts';
import { createStore } from '../lib/store.ts';

const FIRST_HEIGHT = 320;

export interface AppIdentity {
  chatId: string;
  callId: string;
  /** The index of an embedded page. Without it, the tool's own app. */
  block?: number;
  extension: string;
}

export type AppStatus =
  { kind: 'unloaded' | 'loading' | 'ready' | 'closed' } | { kind: 'failed'; cause: string };

export interface AppNote {
  tone: 'plain' | 'success' | 'waiting' | 'danger';
  text: string;
}

/** What an app wants to do without a click of the person's in it. */
export interface AppWish {
  action: 'Send' | 'Open';
  subject: string;
  answer(isGranted: boolean): void;
}

/** Where an app shows when it is not inline. */
export interface Stage {
  view: AppView;
  mode: 'sidecar' | 'fullscreen';
}

export const stage = createStore<Stage | null>(null);
/** The element that the staged app's frame covers. */
export const stageSpace = createStore<HTMLElement | null>(null);
/** In the order of their making, which React then never has to change: a moved frame reloads. */
export const views = createStore<AppView[]>([]);

let lastRun = 0;

/** One app of the open chat. It outlives the cards that show it, and so does its frame. */
export class AppView {
  readonly identity: AppIdentity;
  readonly title = createStore('');
  /** The call, or its arguments so far while the model writes them. */
  readonly call = createStore<ToolCall | string>('');
  readonly status = createStore<AppStatus>({ kind: 'unloaded' });
  /** Numbers the frame that is loaded, if one is. */
  readonly run = createStore<number | null>(null);
  readonly height = createStore(FIRST_HEIGHT);
  /** The element in the chat that its frame covers. */
  readonly space = createStore<HTMLElement | null>(null);
  readonly externalUrl = createStore<string | null>(null);
  readonly note = createStore<AppNote | null>(null);
  readonly wish = createStore<AppWish | null>(null);
  /** Set by the running app, to be told before its frame goes. */
  beforeUnload: (() => Promise<void>) | undefined;

  constructor(identity: AppIdentity) {
    this.identity = identity;
  }

  get isStaged(): boolean {
    return stage.get()?.view === this;
  }

  load(): void {
    this.note.set(null);
    this.status.set({ kind: 'loading' });
    this.run.set(++lastRun);
  }

  async reload(): Promise<void> {
    await this.unload();
    this.load();
  }

  async unload(status: AppStatus = { kind: 'unloaded' }): Promise<void> {
    const run = this.run.get();
    const { beforeUnload } = this;
    this.beforeUnload = undefined;
    this.status.set(status);
    this.wish.get()?.answer(false);
    await beforeUnload?.();
    if (this.run.get() === run) this.run.set(null);
  }

  fail(cause: string): void {
    void this.unload({ kind: 'failed', cause });
  }

  close(): void {
    this.show('inline');
    void this.unload({ kind: 'closed' });
  }

  show(mode: Stage['mode'] | 'inline'): void {
    if (mode !== 'inline') stage.set({ view: this, mode });
    else if (this.isStaged) stage.set(null);
    if (mode !== 'inline' && this.status.get().kind === 'unloaded') this.load();
  }
}

export function findView({
  callId,
  block,
}: Pick<AppIdentity, 'callId' | 'block'>): AppView | undefined {
  return views.get().find(({ identity }) => identity.callId === callId && identity.block === block);
}

export function addView(identity: AppIdentity): void {
  if (!findView(identity)) views.update((all) => [...all, new AppView(identity)]);
}

export async function dropView(view: AppView): Promise<void> {
  view.show('inline');
  await view.unload();
  if (!view.space.get()) views.update((all) => all.filter((other) => other !== view));
}

export function loadedViews(): AppView[] {
  return views.get().filter((view) => view.run.get() !== null);
}
