import { messageOf } from '../../../client/errors.ts';
import { openAppPage } from '../../../client/generated/index.ts';
import { dataOf } from '../../../client/replies.ts';
import type { AppPage } from '../../../contracts/app.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import { type AppView, stage } from '../views.ts';
import { AppActions } from './actions.ts';
import { callFeed } from './call-feed.ts';
import { createGate } from './gate.ts';
import { currentLook, onLookChange } from './look.ts';
import { hearMcpUi, type PageLink, sendRenderData } from './mcp-ui.ts';
import { ModalListener } from './modal.ts';
import { HostBridge } from './standard.ts';
import { hostContextFor, renderDataFor } from './surroundings.ts';

const READY_WITHIN_SECONDS = 15;
const TEARDOWN_MS = 500;
const MAX_PROBLEM = 300;

type FindFrame = () => HTMLIFrameElement | undefined;

export function requestPage({ identity }: AppView, signal: AbortSignal): Promise<AppPage> {
  const { chatId, callId, block } = identity;
  const { theme, accentColor } = currentLook();
  return dataOf(
    openAppPage({ path: { chatId, callId }, body: { block, theme, accentColor }, signal }),
  );
}

/** One life of an app's frame. A page may speak any of the three dialects, or several. */
export class RunningApp {
  readonly bridge: HostBridge;
  readonly sandbox: { url: URL };
  readonly #view: AppView;
  readonly #page: AppPage;
  readonly #findFrame: FindFrame;
  readonly #signal: AbortSignal;
  readonly #link: PageLink;
  readonly #modal: ModalListener;
  readonly #sizeWatch = new ResizeObserver(() => this.#tellSurroundings());
  /** The first is the likeliest cause of the rest. */
  #problem: string | undefined;
  #wantsRenderData = false;
  #loads = 0;

  constructor(view: AppView, page: AppPage, findFrame: FindFrame, signal: AbortSignal) {
    this.#view = view;
    this.#page = page;
    this.#findFrame = findFrame;
    this.#signal = signal;
    this.sandbox = { url: new URL(page.url) };
    const { origin } = this.sandbox.url;
    const actions = new AppActions(view, signal);
    const post = (message: object): void =>
      findFrame()?.contentWindow?.postMessage(message, origin);
    this.#link = { actions, post, renderData: () => renderDataFor(view, page) };
    this.#modal = new ModalListener(view, actions, () => this.#ready());
    this.bridge = new HostBridge(view, actions, post, hostContextFor(view, page));
    this.bridge.addEventListener('initialized', () => this.#feedCall());
    view.externalUrl.set(page.externalUrl ?? null);
    if (page.preferredHeight) actions.resize(page.preferredHeight);

    const admit = createGate(origin);
    const onMessage = (event: MessageEvent): void => {
      const admission = admit(event, findFrame()?.contentWindow);
      if (admission.kind === 'message') this.#hear(admission.message, admission.byPerson);
      if (admission.kind === 'loaded') this.#loaded();
      if (admission.kind !== 'abuse') return;
      removeEventListener('message', onMessage);
      view.fail(admission.cause);
    };
    addEventListener('message', onMessage, { signal });
    onLookChange(() => {
      this.#tellSurroundings();
      if (this.#wantsRenderData) sendRenderData(this.#link);
    }, signal);
    const timer = setTimeout(() => this.#giveUpIfNotReady(), READY_WITHIN_SECONDS * 1000);
    this.#atEnd(stage.subscribe(() => this.#tellSurroundings()));
    this.#atEnd(() => {
      clearTimeout(timer);
      this.#sizeWatch.disconnect();
      void this.bridge.close();
    });
  }

  failToReachSandbox(): void {
    const cause = `This browser could not reach ${this.sandbox.url.origin}.`;
    this.#view.fail(`${cause} Apps show only on the machine that runs GooseFactory.`);
  }

  #hear(data: JsonObject, byPerson: boolean): void {
    if (data.jsonrpc === '2.0') return this.bridge.receive(data, byPerson);
    if (data.type === 'goosefactory:size' && typeof data.height === 'number') {
      return this.#link.actions.fitTo(data.height);
    }
    if (data.type === 'goosefactory:problem' && typeof data.text === 'string') {
      return this.#noteProblem(data.text.slice(0, MAX_PROBLEM));
    }
    this.#wantsRenderData ||= data.type === 'ui-lifecycle-iframe-ready';
    void this.#modal.hear(data);
    void hearMcpUi(this.#link, data, byPerson);
  }

  /** A page that needs no handshake counts as ready however broken it is, so it gets a note. */
  #noteProblem(text: string): void {
    if (this.#problem !== undefined) return;
    this.#problem = text;
    if (this.#page.readyOn === 'load') this.#view.note.set({ tone: 'danger', text });
  }

  #loaded(): void {
    const { readyOn, externalUrl } = this.#page;
    if (++this.#loads > 1 && !externalUrl) this.#view.fail('It tried to leave its page.');
    else if (readyOn === 'load') this.#ready();
  }

  #ready(): void {
    const frame = this.#findFrame();
    if (!frame || this.#view.status.get().kind !== 'loading') return;
    frame.title = this.#view.title.get();
    this.#sizeWatch.observe(frame);
    this.#view.status.set({ kind: 'ready' });
  }

  #giveUpIfNotReady(): void {
    if (this.#view.status.get().kind !== 'loading') return;
    const cause = `It did not get ready within ${READY_WITHIN_SECONDS} seconds.`;
    this.#view.fail(this.#problem ? `${cause} ${this.#problem}` : cause);
  }

  #feedCall(): void {
    const view = this.#view;
    if (view.beforeUnload) return;
    this.#ready();
    view.beforeUnload = async () => {
      // An app need not answer.
      await Promise.allSettled([this.bridge.teardownResource({}, { timeout: TEARDOWN_MS })]);
    };
    const feed = callFeed(view, this.bridge, this.#page.tool);
    const tell = (): void => {
      feed().catch((error: unknown) => !this.#signal.aborted && view.fail(messageOf(error)));
    };
    this.#atEnd(view.call.subscribe(tell));
    tell();
  }

  /** The bridge sends only what has changed. */
  #tellSurroundings(): void {
    if (this.bridge.getAppVersion())
      this.bridge.setHostContext(hostContextFor(this.#view, this.#page));
  }

  #atEnd(cleanUp: () => void): void {
    this.#signal.addEventListener('abort', cleanUp);
  }
}
