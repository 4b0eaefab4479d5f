import {
  type PointerEvent,
  type ReactNode,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { Chart } from '../../contracts/chart.ts';
import { cx } from '../kit/text.tsx';
import { sankeyDrawing, treemapDrawing } from './areas.tsx';
import { Figure, startFigure } from './figure.tsx';
import { type Drawing, exact, type Table } from './parts.tsx';
import { chordDrawing, donutDrawing, radarDrawing } from './round.tsx';
import { xyDrawing } from './xy.tsx';

function drawingOf(chart: Chart): Drawing {
  switch (chart.kind) {
    case 'donut':
      return donutDrawing(chart);
    case 'radar':
      return radarDrawing(chart);
    case 'chord':
      return chordDrawing(chart);
    case 'treemap':
      return treemapDrawing(chart);
    case 'sankey':
      return sankeyDrawing(chart);
    default:
      return xyDrawing(chart);
  }
}

function DataTable({ columns, rows }: Table): ReactNode {
  const alignments = columns.map((_name, at) =>
    typeof rows[0]?.[at] === 'string' ? 'text-left' : 'text-right',
  );
  return (
    <table className="w-full tabular-nums">
      <thead className="sticky top-0 bg-sunken text-muted">
        <tr>
          {columns.map((name, at) => (
            <th key={at} scope="col" className={cx('px-3 py-1.5 font-medium', alignments[at])}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index} className="border-t">
            {row.map((cell, at) => (
              <td key={at} className={cx('px-3 py-1.5', alignments[at])}>
                {typeof cell === 'number' ? exact(cell) : (cell ?? '–')}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Picture({ drawing: { title, draw } }: { drawing: Drawing }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [tip, setTip] = useState<{ text: string; x: number; y: number }>();
  useLayoutEffect(() => {
    const measure = (): void => setWidth(box.current?.clientWidth ?? 0);
    // Observers do not run in a frame that is out of sight.
    measure();
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(box.current as Element);
    return () => observer.disconnect();
  }, []);
  const picture = useMemo(() => width > 0 && draw(width), [draw, width]);

  function point({ target, clientX: x, clientY: y }: PointerEvent): void {
    const text = (target as Element).closest<SVGElement>('[data-tip]')?.dataset.tip;
    setTip(text ? { text, x, y } : undefined);
  }

  return (
    <div
      ref={box}
      role="img"
      aria-label={`${title}. The table has its values.`}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={({ pointerType }) => pointerType === 'touch' || setTip(undefined)}
    >
      {picture}
      {tip && (
        <p
          style={{
            left: tip.x,
            top: tip.y - 12,
            translate: `${(-100 * tip.x) / innerWidth}% -100%`,
          }}
          className="pointer-events-none fixed w-max max-w-60 rounded-md border bg-raised px-2 py-1 text-xs wrap-anywhere whitespace-pre-line shadow-float first-line:font-medium"
        >
          {tip.text}
        </p>
      )}
    </div>
  );
}

startFigure((chart: Chart) => {
  const drawing = drawingOf(chart);
  const text = { label: 'Table', content: <DataTable {...drawing.table} /> };
  return (
    <Figure title={drawing.title} subtitle={drawing.subtitle} text={text}>
      <Picture drawing={drawing} />
    </Figure>
  );
});
