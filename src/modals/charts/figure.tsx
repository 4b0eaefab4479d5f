// The frame of a chart or a diagram, and the start of its page.
import type { App } from '@modelcontextprotocol/ext-apps';
import { CircleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { CHART_META } from '../../contracts/chart.ts';
import { Segmented } from '../kit/controls.tsx';
import { joinHost, textOf } from '../kit/host.ts';
import { Notice, SPINNER } from '../kit/review.tsx';

interface FigureProps {
  title: string;
  subtitle?: string;
  /** The same in words, for those who cannot see the picture or want exact values. */
  text: { label: string; content: ReactNode };
  children: ReactNode;
}

export function Figure({ title, subtitle, text, children }: FigureProps): ReactNode {
  const [view, setView] = useState<'picture' | 'text'>('picture');
  return (
    <main className="flex min-h-0 flex-col gap-3 overflow-x-hidden overflow-y-auto p-4 *:shrink-0">
      <header className="flex items-start justify-between gap-3">
        <div className="min-w-0 wrap-anywhere">
          <h1 className="text-base font-semibold">{title}</h1>
          {subtitle && <p className="text-xs text-muted">{subtitle}</p>}
        </div>
        <div className="w-30 shrink-0">
          <Segmented
            label="View"
            options={{ picture: 'Chart', text: text.label }}
            value={view}
            onChange={setView}
          />
        </div>
      </header>
      {view === 'picture' ? (
        children
      ) : (
        <div
          role="group"
          aria-label={text.label}
          tabIndex={0}
          className="max-h-96 overflow-auto rounded-lg border text-xs"
        >
          {text.content}
        </div>
      )}
    </main>
  );
}

export function startFigure<Data>(draw: (data: Data, app: App) => ReactNode): void {
  const root = createRoot(document.getElementById('root') as Element);
  const fail = (text: string): void =>
    root.render(<Notice icon={<CircleAlert className="text-danger" />}>{text}</Notice>);
  root.render(<Notice icon={SPINNER}>Drawing</Notice>);
  void joinHost('GooseFactory visualiser', (app) => {
    app.addEventListener('toolcancelled', () => fail('The call was stopped.'));
    app.addEventListener('toolresult', (result) => {
      const data = result._meta?.[CHART_META] as Data | undefined;
      if (data) root.render(draw(data, app));
      else fail(`This cannot be drawn. ${textOf(result)}`);
    });
  });
}
