// The places in a chat where apps show. Their frames are in the layer, and lie over these.
import { type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import { displayOf, isEmbeddedPage } from '../../contracts/app-sources.ts';
import type { ToolCall } from '../../contracts/chat.ts';
import type { CallDraft } from '../../contracts/events.ts';
import { hasRoomForPanel } from '../app/layout.ts';
import { useSelected, useStore } from '../lib/store.ts';
import { Button } from '../ui/button.tsx';
import { AppButtons, AppMessages, AppName, AppState } from './app-chrome.tsx';
import {
  addView,
  type AppIdentity,
  type AppView,
  dropView,
  findView,
  stage,
  views,
} from './views.ts';

/** In screens. The gap between them keeps an app at the edge from loading over and over. */
const LOAD_WITHIN = '100%';
const UNLOAD_BEYOND = '300%';

/** Ids grow with time, so scrolling back never takes the sidecar from a later app. */
let lastOffered = { chatId: '', callId: '' };

export function forgetSidecarOffers(): void {
  lastOffered = { chatId: '', callId: '' };
}

function offerSidecar(view: AppView): void {
  const { chatId, callId } = view.identity;
  if (chatId === lastOffered.chatId && callId <= lastOffered.callId) return;
  lastOffered = { chatId, callId };
  if (hasRoomForPanel(innerWidth) && stage.get()?.mode !== 'fullscreen') view.show('sidecar');
}

function useLoadingWhenNear(view: AppView, element: HTMLElement | null, isStaged: boolean): void {
  useEffect(() => {
    if (!element || isStaged) return undefined;
    const root = element.closest('[role=log]');
    const watch = (margin: string, onChange: (isWithin: boolean) => void): IntersectionObserver => {
      const observer = new IntersectionObserver(
        (entries) => onChange(entries.at(-1)?.isIntersecting ?? false),
        { root, rootMargin: `${margin} 0px` },
      );
      observer.observe(element);
      return observer;
    };
    const is = (...kinds: string[]): boolean => kinds.includes(view.status.get().kind);
    const observers = [
      watch(LOAD_WITHIN, (isWithin) => isWithin && is('unloaded') && view.load()),
      watch(UNLOAD_BEYOND, (isWithin) => !isWithin && is('loading', 'ready') && void view.unload()),
    ];
    return () => observers.forEach((observer) => observer.disconnect());
  }, [view, element, isStaged]);
}

function Slot({ view }: { view: AppView }): ReactNode {
  const space = useRef<HTMLDivElement>(null);
  const mode = useSelected(stage, (now) => (now?.view === view ? now.mode : null));
  const hasEnded = useSelected(view.status, ({ kind }) => kind === 'failed' || kind === 'closed');
  const height = useStore(view.height);
  useLayoutEffect(() => {
    const element = space.current;
    view.space.set(element);
    return () => {
      if (view.space.get() === element) view.space.set(null);
      // A draft's slot gives way to its card's in the same frame.
      setTimeout(() => !view.space.get() && !view.isStaged && void dropView(view));
    };
  }, [view]);
  useLoadingWhenNear(view, useStore(view.space), mode !== null);

  return (
    <section role="group" aria-label={`App of ${view.identity.extension}`} className="border-t">
      <div className="flex h-9 items-center gap-0.5 pr-1.5 pl-3 text-xs">
        <AppName view={view} />
        {mode ? (
          <Button size="sm" variant="ghost" onClick={() => view.show('inline')}>
            Show it here
          </Button>
        ) : (
          <AppButtons view={view} mode="inline" />
        )}
      </div>
      {!mode && <AppMessages view={view} />}
      <div
        ref={space}
        className="flex flex-col"
        style={{ height: mode || hasEnded ? undefined : height }}
      >
        {!mode && <AppState view={view} />}
      </div>
    </section>
  );
}

interface SlotProps extends AppIdentity {
  call: ToolCall | string;
  title: string;
  wantsSidecar?: boolean;
}

function AppSlot({
  call,
  title,
  wantsSidecar,
  chatId,
  callId,
  block,
  extension,
}: SlotProps): ReactNode {
  const view = useSelected(views, () => findView({ callId, block }));
  useLayoutEffect(() => {
    if (!view) addView({ chatId, callId, block, extension });
  }, [view, chatId, callId, block, extension]);
  useLayoutEffect(() => {
    view?.call.set(call);
    view?.title.set(title);
  }, [view, call, title]);
  useEffect(() => {
    if (view && wantsSidecar) offerSidecar(view);
  }, [view, wantsSidecar]);
  return view && <Slot view={view} />;
}

function nameOf({ toolId, extension }: { toolId: string; extension: string }): string {
  const words = toolId.replace(`${extension}__`, '').replaceAll(/[_-]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The app that a call's tool names, or else the pages in its result. A server may send both. */
export function CallApps({ call }: { call: ToolCall }): ReactNode {
  const { id: callId, chatId, extension, appUri, result, toolId } = call;
  if (!extension) return null;
  const pages = (result?.content ?? []).flatMap((block, at) => (isEmbeddedPage(block) ? at : []));
  // A call that is stopped keeps its app, which is told so. One that never ran has none.
  const hasOwnApp = appUri !== null && (call.startedAt !== null || call.finishedAt === null);
  const blocks = hasOwnApp ? [undefined] : pages;
  const { name, inSidecar } = displayOf(result);
  const shared = { chatId, callId, extension, call, title: name ?? nameOf({ toolId, extension }) };
  return blocks.map((block, at) => (
    <AppSlot key={block ?? 'own'} {...shared} block={block} wantsSidecar={inSidecar && at === 0} />
  ));
}

export function DraftApp({ chatId, draft }: { chatId: string; draft: CallDraft }): ReactNode {
  const { callId, extension, text } = draft;
  return <AppSlot {...{ chatId, callId, extension }} call={text} title={nameOf(draft)} />;
}
