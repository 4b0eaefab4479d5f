// Every frame of the open chat. Moving a frame in the DOM reloads it, so they are moved with CSS.
import { lazy, type ReactNode, Suspense, useEffect, useLayoutEffect, useRef } from 'react';
import { messageOf } from '../../client/errors.ts';
import { useSelected, useStore } from '../lib/store.ts';
import { Boundary } from '../ui/boundary.tsx';
import { cx } from '../ui/cx.ts';
import { forgetSidecarOffers } from './app-slots.tsx';
import { STAGED_FRAME_ID } from './stage-pane.tsx';
import { type AppView, stage, stageSpace, views } from './views.ts';

const HostedApp = lazy(() => import('./host/hosted-app.tsx'));

/** One app can grow by what another shrinks, so a change in any places them all. */
const placings = new Set<() => void>();

/** Keeps `box` over `space`. Inline, both scroll together, so only a change of layout moves it. */
function cover(box: HTMLElement, space: HTMLElement, isStaged: boolean): () => void {
  const column = box.parentElement as HTMLElement;
  const place = (): void => {
    const { top, left, width, height } = space.getBoundingClientRect();
    const origin = isStaged ? { top: 0, left: 0 } : column.getBoundingClientRect();
    const [x, y] = [left - origin.left, top - origin.top];
    Object.assign(box.style, {
      top: `${y}px`,
      left: `${x}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
  };
  place();
  placings.add(place);
  // The stage moves without a change of size when a pane beside it does change.
  const observer = new ResizeObserver(() => placings.forEach((each) => each()));
  for (const element of [space, column, column.closest('main'), document.body])
    if (element) observer.observe(element);
  return () => {
    placings.delete(place);
    observer.disconnect();
  };
}

function Failure({ view, error }: { view: AppView; error: unknown }): ReactNode {
  useEffect(() => view.fail(messageOf(error)), [view, error]);
  return null;
}

function FrameBox({ view, run }: { view: AppView; run: number }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const isStaged = useSelected(stage, (now) => now?.view === view);
  const space = useStore(isStaged ? stageSpace : view.space);
  const isShown = useSelected(view.status, ({ kind }) => kind === 'ready') && space !== null;
  useLayoutEffect(
    () => (box.current && space ? cover(box.current, space, isStaged) : undefined),
    [space, isStaged],
  );
  return (
    <div
      ref={box}
      id={isStaged ? STAGED_FRAME_ID : undefined}
      // A hidden frame is not laid out or animated, and an app may need both to get ready.
      inert={!isShown}
      className={cx(
        'overflow-hidden [&_iframe]:size-full!',
        isStaged ? 'visible fixed z-10' : 'absolute rounded-b-[7px]',
        !isShown && 'opacity-0',
      )}
    >
      <Boundary key={run} fallback={(error) => <Failure view={view} error={error} />}>
        <Suspense>
          <HostedApp view={view} />
        </Suspense>
      </Boundary>
    </div>
  );
}

function Frame({ view }: { view: AppView }): ReactNode {
  const run = useStore(view.run);
  return run !== null && <FrameBox view={view} run={run} />;
}

/** It belongs in the positioned element that holds the chat's messages. */
export function AppLayer(): ReactNode {
  useEffect(() => forgetSidecarOffers, []);
  return useStore(views).map((view) => (
    <Frame key={`${view.identity.callId} ${view.identity.block}`} view={view} />
  ));
}
