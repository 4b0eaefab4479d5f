// The charts that are drawn around a centre.
import { extent, sum } from 'd3-array';
import { chordDirected, type Chord, ribbonArrow } from 'd3-chord';
import { scaleLinear } from 'd3-scale';
import { arc, pie, pointRadial } from 'd3-shape';
import type { ReactNode } from 'react';
import type { ChordChart, DonutChart, RadarChart } from '../../contracts/chart.ts';
import { brief, Canvas, colourAt, type Drawing, exact, fitted, Legend, share } from './parts.tsx';

const DONUT_RADIUS = 88;

function Centred(props: { width: number; height: number; children: ReactNode }): ReactNode {
  const { width, height } = props;
  return <Canvas {...props} viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`} />;
}

function band(
  innerRadius: number,
  outerRadius: number,
  angles: { startAngle: number; endAngle: number },
): string {
  return arc()({ ...angles, innerRadius, outerRadius }) ?? '';
}

function RimLabel(props: {
  text: string;
  angle: number;
  radius: number;
  width: number;
}): ReactNode {
  const [x, y] = pointRadial(props.angle, props.radius);
  const isCentral = Math.abs(x) < props.radius / 8;
  const room = isCentral ? 110 : props.width / 2 - Math.abs(x);
  return (
    <text
      x={x}
      y={y + (y / props.radius) * 4}
      dy="0.32em"
      textAnchor={isCentral ? 'middle' : x > 0 ? 'start' : 'end'}
      className="fill-ink"
    >
      {fitted(props.text, room)}
    </text>
  );
}

function Ring({
  ring,
  hasTitle,
}: {
  ring: DonutChart['rings'][number];
  hasTitle: boolean;
}): ReactNode {
  const { title, isPie, slices } = ring;
  const total = sum(slices, ({ value }) => value);
  const arcs = pie().sort(null)(slices.map(({ value }) => value));
  return (
    <div className="flex max-w-full flex-wrap items-center justify-center gap-x-8 gap-y-3">
      {hasTitle && <h2 className="w-full text-center font-medium wrap-anywhere">{title}</h2>}
      <div>
        <Centred width={DONUT_RADIUS * 2} height={DONUT_RADIUS * 2}>
          {arcs.map((angles, at) => (
            <path
              key={at}
              data-tip={`${slices[at]?.label}\n${exact(angles.value)} (${share(angles.value, total)})`}
              d={band(isPie ? 0 : DONUT_RADIUS * 0.64, DONUT_RADIUS, angles)}
              style={{ fill: colourAt(at) }}
              strokeLinejoin="round"
              className="stroke-canvas stroke-2 hover:opacity-80"
            />
          ))}
          {!isPie && (
            <g textAnchor="middle">
              <text y={2} className="fill-ink text-xl font-semibold">
                {brief(total)}
              </text>
              <text y={19}>Total</text>
            </g>
          )}
        </Centred>
      </div>
      <ul className="flex w-56 max-w-full flex-col gap-1.5 text-xs tabular-nums">
        {slices.map(({ label, value }, at) => (
          <li key={at} className="flex items-center gap-2">
            <span className="size-2.5 shrink-0 rounded-sm" style={{ background: colourAt(at) }} />
            <span className="min-w-0 flex-1 truncate">{label}</span>
            <span className="font-medium">{brief(value)}</span>
            <span className="w-10 text-right text-muted">{share(value, total)}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function donutDrawing({ rings }: DonutChart): Drawing {
  const isOne = rings.length === 1;
  const rows = rings.flatMap(({ title, slices }, at) =>
    slices.map(({ label, value }) => [
      ...(isOne ? [] : [title ?? `Chart ${at + 1}`]),
      label,
      value,
    ]),
  );
  return {
    title: (isOne ? rings[0]?.title : undefined) ?? 'Shares',
    table: { columns: [...(isOne ? [] : ['Chart']), 'Label', 'Value'], rows },
    draw: () => (
      <div className="flex flex-wrap items-start justify-center gap-8 py-2">
        {rings.map((ring, at) => (
          <div key={at} className={isOne ? 'contents' : 'w-56'}>
            <Ring ring={ring} hasTitle={!isOne} />
          </div>
        ))}
      </div>
    ),
  };
}

function Radar({
  chart: { labels, datasets },
  width,
}: {
  chart: RadarChart;
  width: number;
}): ReactNode {
  const radius = Math.min(140, width / 2 - 64);
  const [low = 0, high = 0] = extent([0, ...datasets.flatMap(({ data }) => data)]);
  const scale = scaleLinear([low, high > low ? high : low + 1], [0, radius]).nice(4);
  const angleAt = (at: number): number => (at / labels.length) * 2 * Math.PI;
  const corners = (values: number[]) =>
    values.map((value, at) => pointRadial(angleAt(at), scale(value)));
  const levels = scale.ticks(4).filter((level) => scale(level) > 0);
  return (
    <Centred width={width} height={radius * 2 + 48}>
      <g className="fill-none stroke-line-strong">
        {levels.map((level) => (
          <polygon key={level} points={corners(labels.map(() => level)).join(' ')} opacity={0.7} />
        ))}
        {labels.map((_label, at) => (
          <path key={at} d={`M0,0L${pointRadial(angleAt(at), radius).join()}`} opacity={0.7} />
        ))}
      </g>
      {labels.map((text, at) => (
        <RimLabel key={at} {...{ text, width }} angle={angleAt(at)} radius={radius + 10} />
      ))}
      {datasets.map(({ data }, at) => (
        <polygon
          key={at}
          points={corners(data).join(' ')}
          style={{ fill: colourAt(at), stroke: colourAt(at) }}
          fillOpacity={0.14}
          strokeWidth={2}
          strokeLinejoin="round"
        />
      ))}
      {levels.map((level) => (
        <text
          key={level}
          x={5}
          y={-scale(level) + 11}
          className="stroke-canvas stroke-3 text-[10px] [paint-order:stroke]"
        >
          {brief(level)}
        </text>
      ))}
      {datasets.flatMap(({ label, data }, at) =>
        corners(data).map(([cx, cy], axis) => (
          <circle
            key={`${at} ${axis}`}
            data-tip={`${label}\n${labels[axis]}: ${exact(data[axis] ?? 0)}`}
            {...{ cx, cy }}
            r={3}
            style={{ fill: colourAt(at) }}
            className="stroke-transparent stroke-[12]"
          />
        )),
      )}
    </Centred>
  );
}

export function radarDrawing(chart: RadarChart): Drawing {
  const { labels, datasets } = chart;
  return {
    title: 'Radar chart',
    table: {
      columns: ['Measure', ...datasets.map(({ label }) => label)],
      rows: labels.map((label, at) => [label, ...datasets.map(({ data }) => data[at] ?? null)]),
    },
    draw: (width) => (
      <>
        <Radar {...{ chart, width }} />
        <Legend entries={datasets.map(({ label }, at) => ({ label, colour: colourAt(at) }))} />
      </>
    ),
  };
}

function Chords({
  chart: { labels, matrix },
  width,
}: {
  chart: ChordChart;
  width: number;
}): ReactNode {
  const radius = Math.min(170, width / 2 - 60);
  const chords = chordDirected().padAngle(Math.min(0.05, 1 / labels.length))(matrix);
  const ribbon = ribbonArrow<void, Chord, Chord['source']>()
    .radius(radius - 13)
    .padAngle(1 / radius);
  return (
    <Centred width={width} height={radius * 2 + 48}>
      {chords.map((chord, at) => (
        <path
          key={at}
          data-tip={`${labels[chord.source.index]} → ${labels[chord.target.index]}\n${exact(chord.source.value)}`}
          // With no canvas to draw on it gives a path, which its types do not say.
          d={ribbon(chord) as unknown as string}
          style={{ fill: colourAt(chord.source.index) }}
          className="opacity-45 hover:opacity-90"
        />
      ))}
      {chords.groups
        .filter(({ value }) => value > 0)
        .map((group) => {
          const { index, startAngle, endAngle } = group;
          const flows = `${exact(sum(matrix[index] ?? []))} out, ${exact(sum(matrix, (row) => row[index]))} in`;
          return (
            <g key={index}>
              <path
                data-tip={`${labels[index]}\n${flows}`}
                d={band(radius - 11, radius, group)}
                style={{ fill: colourAt(index) }}
              />
              <RimLabel
                text={labels[index] ?? ''}
                width={width}
                angle={(startAngle + endAngle) / 2}
                radius={radius + 8}
              />
            </g>
          );
        })}
    </Centred>
  );
}

export function chordDrawing(chart: ChordChart): Drawing {
  const { labels, matrix } = chart;
  return {
    title: 'Chord diagram',
    table: {
      columns: ['From', ...labels.map((label) => `To ${label}`)],
      rows: matrix.map((row, at) => [labels[at] ?? '', ...row]),
    },
    draw: (width) => <Chords {...{ chart, width }} />,
  };
}
