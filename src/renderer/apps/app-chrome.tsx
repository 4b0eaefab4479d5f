// What the window itself shows around an app, inline and on the stage alike.
import { AppWindow, Check, CircleAlert, CirclePause, ExternalLink, Info } from 'lucide-react';
import { Maximize2, Minimize2, PanelRight, RotateCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { isEmbeddedPage } from '../../contracts/app-sources.ts';
import { useStore } from '../lib/store.ts';
import { ResultView } from '../tools/result-view.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { ErrorNote, Loading } from '../ui/states.tsx';
import type { AppView, Stage } from './views.ts';

const NOTES = {
  plain: { icon: Info, tone: 'bg-sunken text-ink' },
  success: { icon: Check, tone: 'bg-success-soft text-success' },
  waiting: { icon: CirclePause, tone: 'bg-warning-soft text-warning' },
  danger: { icon: CircleAlert, tone: 'bg-danger-soft text-danger' },
};
const SMALL = '[&>svg]:size-3.5';

export function AppName({ view }: { view: AppView }): ReactNode {
  const externalUrl = useStore(view.externalUrl);
  return (
    <span className="flex min-w-0 flex-1 items-center gap-2">
      <AppWindow className="size-3.5 text-muted" />
      <span className="truncate font-medium">
        <Literal text={useStore(view.title)} />
      </span>
      <span className="max-w-1/2 shrink-0 truncate text-muted">
        {externalUrl ? new URL(externalUrl).host : view.identity.extension}
      </span>
    </span>
  );
}

export function AppButtons(props: { view: AppView; mode: Stage['mode'] | 'inline' }): ReactNode {
  const { view, mode } = props;
  const externalUrl = useStore(view.externalUrl);
  const button = (label: string, icon: typeof X, onClick: () => unknown): ReactNode => (
    <IconButton label={label} icon={icon} className={SMALL} onClick={onClick} />
  );
  return (
    <>
      {externalUrl &&
        button('Open in a browser', ExternalLink, () => open(externalUrl, '_blank', 'noopener'))}
      {button('Reload the app', RotateCw, () => view.reload())}
      {mode !== 'sidecar' && button('Open in the sidecar', PanelRight, () => view.show('sidecar'))}
      {mode !== 'fullscreen' && button('Full screen', Maximize2, () => view.show('fullscreen'))}
      {mode !== 'inline' &&
        button('Back to the chat', mode === 'sidecar' ? X : Minimize2, () => view.show('inline'))}
    </>
  );
}

export function AppMessages({ view }: { view: AppView }): ReactNode {
  const note = useStore(view.note);
  const wish = useStore(view.wish);
  const { icon: Icon, tone } = NOTES[note?.tone ?? 'plain'];
  return (
    <div role="status" className="shrink-0 text-xs">
      {note && (
        <p className={cx('flex items-center gap-2 py-0.5 pr-1.5 pl-3', tone)}>
          <Icon className="size-3.5" />
          <span className="line-clamp-3 min-w-0 flex-1 wrap-anywhere">
            <Literal text={note.text} />
          </span>
          <IconButton
            label="Dismiss"
            icon={X}
            className={SMALL}
            onClick={() => view.note.set(null)}
          />
        </p>
      )}
      {wish && (
        <div className="flex flex-wrap items-center gap-2 bg-accent-soft px-3 py-2">
          <p className="max-h-32 min-w-0 flex-1 basis-48 overflow-y-auto wrap-anywhere whitespace-pre-wrap">
            <span className="text-muted">
              {wish.action === 'Send'
                ? 'The app wants to say, for you: '
                : 'The app wants to open '}
            </span>
            <Literal text={wish.subject} />
          </p>
          <Button size="sm" variant="primary" onClick={() => wish.answer(true)}>
            {wish.action}
          </Button>
          <Button size="sm" onClick={() => wish.answer(false)}>
            Not now
          </Button>
        </div>
      )}
    </div>
  );
}

function TextResult({ view }: { view: AppView }): ReactNode {
  const call = useStore(view.call);
  const result = typeof call === 'string' ? null : call.result;
  const content = result?.content.filter((block) => !isEmbeddedPage(block)) ?? [];
  if (content.length === 0 && result?.structuredContent === undefined) return null;
  return <ResultView result={{ ...result, content }} />;
}

/** What shows where the app's frame does not. */
export function AppState({ view }: { view: AppView }): ReactNode {
  const status = useStore(view.status);
  if (status.kind === 'loading') {
    return (
      <div className="m-auto">
        <Loading label="Loading the app" />
      </div>
    );
  }
  if (status.kind === 'ready' || status.kind === 'unloaded') return null;
  return (
    <div className="flex flex-col gap-2 overflow-y-auto p-3 pt-1">
      {status.kind === 'failed' && (
        <ErrorNote>The app could not be shown. {status.cause}</ErrorNote>
      )}
      <TextResult view={view} />
      <Button size="sm" className="self-start" onClick={() => view.load()}>
        {status.kind === 'failed' ? 'Try again' : 'Open it again'}
      </Button>
    </div>
  );
}
