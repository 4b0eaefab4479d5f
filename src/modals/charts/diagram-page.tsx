import type { App } from '@modelcontextprotocol/ext-apps';
import type { Mermaid, MermaidConfig } from 'mermaid';
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../client/errors.ts';
import type { Diagram } from '../../contracts/chart.ts';
import { Problem } from '../kit/frame.tsx';
import { Notice, SPINNER } from '../kit/review.tsx';
import { Figure, startFigure } from './figure.tsx';

/** The build puts it in a script of its own. */
declare const mermaid: Mermaid;

/** Mermaid mixes its colours itself, so it needs each token's value in this theme. */
function token(name: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--color-${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function settings(darkMode: boolean): MermaidConfig {
  const fontFamily = '"Inter Variable", system-ui, sans-serif';
  const [canvas, ink] = [token('canvas'), token('ink')];
  return {
    startOnLoad: false,
    securityLevel: 'strict',
    suppressErrorRendering: true,
    theme: 'base',
    look: 'classic',
    fontFamily,
    themeVariables: {
      darkMode,
      fontFamily,
      fontSize: '13px',
      background: canvas,
      edgeLabelBackground: canvas,
      textColor: ink,
      primaryTextColor: ink,
      noteTextColor: ink,
      primaryColor: token('accent-soft'),
      primaryBorderColor: token('accent'),
      secondaryColor: token('success-soft'),
      tertiaryColor: token('sunken'),
      noteBkgColor: token('warning-soft'),
      clusterBorder: token('line-strong'),
      lineColor: token('muted'),
    },
  };
}

let serial = 0;

async function render(code: string, isDark: boolean): Promise<string> {
  // It measures its labels.
  await Promise.allSettled([document.fonts.load('13px "Inter Variable"')]);
  mermaid.initialize(settings(isDark));
  return (await mermaid.render(`diagram-${++serial}`, code)).svg;
}

function DiagramFigure({ code, app }: { code: string; app: App }): ReactNode {
  const [theme, setTheme] = useState(document.documentElement.dataset.theme);
  const [drawn, setDrawn] = useState<{ svg?: string; problem?: string }>({});
  useEffect(() => {
    const root = document.documentElement;
    const observer = new MutationObserver(() => setTheme(root.dataset.theme));
    observer.observe(root, { attributeFilter: ['data-theme'] });
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const isDark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    render(code, isDark).then(
      (svg) => setDrawn({ svg }),
      async (error: unknown) => {
        const problem = messageOf(error).slice(0, 1000);
        setDrawn({ problem });
        // Only a page can parse it, so this is the model's way to hear of a mistake.
        const text = `The Mermaid diagram could not be drawn: ${problem}`;
        await Promise.allSettled([app.updateModelContext({ content: [{ type: 'text', text }] })]);
      },
    );
  }, [app, code, theme]);

  const source = <pre className="p-3 font-mono whitespace-pre-wrap">{code}</pre>;
  return (
    <Figure title="Diagram" text={{ label: 'Code', content: source }}>
      {drawn.problem && (
        <Problem>
          Mermaid cannot draw this.
          <span className="mt-1 block font-mono whitespace-pre-wrap">{drawn.problem}</span>
        </Problem>
      )}
      {drawn.svg && (
        <div
          role="img"
          aria-label="Diagram. The code says the same in words."
          className="*:mx-auto"
          // At its strict level, Mermaid has sanitised it.
          dangerouslySetInnerHTML={{ __html: drawn.svg }}
        />
      )}
      {!drawn.svg && !drawn.problem && <Notice icon={SPINNER}>Drawing</Notice>}
    </Figure>
  );
}

startFigure(({ code }: Diagram, app) => <DiagramFigure {...{ code, app }} />);
