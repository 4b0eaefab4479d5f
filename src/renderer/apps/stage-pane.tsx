import { type ReactNode, useEffect } from 'react';
import { PaneHeader } from '../ui/page.tsx';
import { AppButtons, AppMessages, AppName, AppState } from './app-chrome.tsx';
import { type Stage, stageSpace } from './views.ts';

export const STAGED_FRAME_ID = 'staged-app';

/** The sidecar, or the full screen. The app's frame stays where it is in the DOM, and lies over it. */
export function StagePane({ view, mode }: Stage): ReactNode {
  useEffect(() => {
    if (mode !== 'fullscreen') return undefined;
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === 'Escape' && !event.defaultPrevented) view.show('inline');
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [view, mode]);
  return (
    <section
      aria-label={mode === 'sidecar' ? 'Sidecar' : 'Full-screen app'}
      aria-owns={STAGED_FRAME_ID}
      className="flex h-full flex-col"
    >
      <PaneHeader>
        <AppName view={view} />
        <AppButtons view={view} mode={mode} />
      </PaneHeader>
      <AppMessages view={view} />
      <div ref={stageSpace.set} className="flex min-h-0 flex-1 flex-col">
        <AppState view={view} />
      </div>
    </section>
  );
}
