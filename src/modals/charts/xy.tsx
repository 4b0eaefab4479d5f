import { extent, max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { area, curveLinear, curveMonotoneX, line } from 'd3-shape';
import type { ReactNode } from 'react';
import type { Series, XyChart } from '../../contracts/chart.ts';
import {
  brief,
  Canvas,
  CHARACTER_PX,
  colourAt,
  type Drawing,
  exact,
  fitted,
  Legend,
  type Table,
  tickFormat,
} from './parts.tsx';

type Point = Series['points'][number];
type Scale = (value: number) => number;

const HEIGHT = 300;
const MAX_DOTS = 40;
const MAX_BAR_PX = 56;
const MAX_LABEL_PX = 96;
const NAMES = { line: 'Line chart', bar: 'Bar chart', scatter: 'Scatter chart' };

function tableOf({ categories, series, xLabel, yLabel }: XyChart): Table {
  if (!categories) {
    const rows = series.flatMap(({ label, points }) => points.map(({ x, y }) => [label, x, y]));
    return { columns: ['Series', xLabel ?? 'X', yLabel ?? 'Y'], rows };
  }
  const values = series.map(({ points }) => new Map(points.map(({ x, y }) => [x, y])));
  return {
    columns: [xLabel ?? 'Label', ...series.map(({ label }) => label)],
    rows: categories.map((name, at) => [name, ...values.map((each) => each.get(at) ?? null)]),
  };
}

function domainOf(values: (number | null)[], fromZero: boolean): [number, number] {
  const [low = 0, high = 0] = extent([
    ...values.filter((value) => value !== null),
    ...(fromZero ? [0] : []),
  ]);
  if (low < high) return [low, high];
  const room = Math.abs(low) / 10 || 1;
  return [fromZero ? low : low - room, high + room];
}

interface MarksProps {
  chart: XyChart;
  at: number;
  x: Scale;
  y: Scale;
  /** The width of a category. */
  band: number;
}

function Marks({ chart: { kind, series, categories }, at, x, y, band }: MarksProps): ReactNode {
  const {
    label,
    points,
    colour = colourAt(at),
    width = 2,
    isCurved,
    isFilled,
  } = series[at] as Series;
  const drawn = points.filter((point): point is { x: number; y: number } => point.y !== null);
  const tipOf = (point: { x: number; y: number }): string =>
    `${label}\n${categories?.[point.x] ?? exact(point.x)}: ${exact(point.y)}`;
  if (kind === 'bar') {
    const step = Math.min((band * 0.76) / series.length, MAX_BAR_PX);
    return drawn.map((point, index) => (
      <rect
        key={index}
        data-tip={tipOf(point)}
        x={x(point.x) + step * (at - series.length / 2 + 0.05)}
        y={Math.min(y(point.y), y(0))}
        width={step * 0.9}
        height={Math.abs(y(point.y) - y(0))}
        rx={Math.min(3, step / 4)}
        style={{ fill: colour }}
        className="hover:opacity-80"
      />
    ));
  }
  const sorted = points.toSorted((a, b) => a.x - b.x);
  const [isThere, toX, toY] = [
    (p: Point) => p.y !== null,
    (p: Point) => x(p.x),
    (p: Point) => y(p.y ?? 0),
  ];
  const curve = isCurved ? curveMonotoneX : curveLinear;
  const hasDots = kind === 'scatter' || drawn.length <= MAX_DOTS;
  return (
    <g style={{ fill: colour }}>
      {kind === 'line' && isFilled && (
        <path d={area(toX, y(0), toY).defined(isThere).curve(curve)(sorted) ?? ''} opacity={0.14} />
      )}
      {kind === 'line' && (
        <path
          d={line(toX, toY).defined(isThere).curve(curve)(sorted) ?? ''}
          fill="none"
          style={{ stroke: colour }}
          strokeWidth={width}
          strokeLinejoin="round"
          strokeLinecap="round"
        />
      )}
      {drawn.map((point, index) => (
        <circle
          key={index}
          data-tip={tipOf(point)}
          cx={x(point.x)}
          cy={y(point.y)}
          r={kind === 'scatter' ? 4 : 3}
          fillOpacity={hasDots ? (kind === 'scatter' ? 0.8 : 1) : 0}
          className="stroke-transparent stroke-[12] hover:[fill-opacity:1] hover:[r:5px]"
        />
      ))}
    </g>
  );
}

function Plot({ chart, width }: { chart: XyChart; width: number }): ReactNode {
  const { kind, series, categories, xLabel, yLabel } = chart;
  const points = series.flatMap((each) => each.points);
  const [top, bottom] = [yLabel ? 28 : 10, HEIGHT - (xLabel ? 42 : 24)];
  const fromZero = kind === 'bar' || series.some(({ isFilled }) => isFilled);
  const y = scaleLinear(
    domainOf(
      points.map((point) => point.y),
      fromZero,
    ),
    [bottom, top],
  ).nice(5);
  const yTicks = y.ticks(5);
  const yText = tickFormat(yTicks);
  const left = (max(yTicks, (tick) => yText(tick).length) ?? 1) * CHARACTER_PX + 12;
  const right = width - (categories ? 0 : 14);
  const xCount = Math.max(2, Math.floor(width / 90));
  const x = categories
    ? scaleLinear([-0.5, categories.length - 0.5], [left, right])
    : scaleLinear(
        domainOf(
          points.map((point) => point.x),
          false,
        ),
        [left, right],
      ).nice(xCount);
  const band = (right - left) / (categories?.length ?? 1);
  const wanted = Math.min(
    (max(categories ?? [], ({ length }) => length) ?? 0) * CHARACTER_PX + 10,
    MAX_LABEL_PX,
  );
  // Each bar keeps its name while a few letters of it fit.
  const every = kind === 'bar' && band >= 36 ? 1 : Math.ceil(wanted / band);
  const xTicks = categories
    ? categories.flatMap((name, at) =>
        at % every === 0 ? { at, text: fitted(name, band * every - 4) } : [],
      )
    : x.ticks(xCount).map((at) => ({ at, text: Math.abs(at) < 10_000 ? String(at) : brief(at) }));
  return (
    <Canvas width={width} height={HEIGHT}>
      {yTicks.map((tick) => (
        <g key={tick} transform={`translate(0 ${y(tick)})`}>
          <line
            x1={left}
            x2={right}
            className={tick === 0 ? 'stroke-line-strong' : 'stroke-line'}
          />
          <text x={left - 8} dy="0.32em" textAnchor="end">
            {yText(tick)}
          </text>
        </g>
      ))}
      {xTicks.map(({ at, text }) => (
        <text key={at} x={x(at)} y={bottom + 18} textAnchor="middle">
          {text}
        </text>
      ))}
      <text y={11} className="font-medium">
        {fitted(yLabel ?? '', width)}
      </text>
      <text x={(left + right) / 2} y={HEIGHT - 4} textAnchor="middle" className="font-medium">
        {fitted(xLabel ?? '', right - left)}
      </text>
      {series.map((_each, at) => (
        <Marks key={at} {...{ chart, at, x, y, band }} />
      ))}
    </Canvas>
  );
}

export function xyDrawing(chart: XyChart): Drawing {
  const entries = chart.series.map(({ label, colour }, at) => ({
    label,
    colour: colour ?? colourAt(at),
  }));
  return {
    title: chart.title ?? NAMES[chart.kind],
    subtitle: chart.subtitle,
    table: tableOf(chart),
    draw: (width) => (
      <>
        <Plot {...{ chart, width }} />
        <Legend entries={entries} />
      </>
    ),
  };
}
