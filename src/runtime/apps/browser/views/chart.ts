// One series at a time, since an API's figures seldom share a unit. Places are percentages.
import type { JsonObject } from '../../../json.ts';
import type { Call } from '../kit/call.ts';
import { button, type Child, fill, h, svg } from '../kit/dom.ts';
import { momentAt } from '../kit/events.ts';
import { Feed } from '../kit/feed.ts';
import { formatMoment, formatNumber, labelOf, magnitudeOf, plainText } from '../kit/format.ts';
import { context } from '../kit/host.ts';
import { bar, empty, fold, header } from '../kit/parts.ts';
import { table } from '../kit/table.ts';

const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  Home: -Infinity,
  End: Infinity,
};
const TWO_DAYS_MS = 2 * 86_400_000;

/** Round marks that cover the values and zero. */
function ticksFor(values: number[]): number[] {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = (high - low || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((each) => each * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(Math.ceil(high / step) - first, 1) + 1;
  return Array.from({ length: count }, (_, at) => (first + at) * step);
}

function lineChart(rows: JsonObject[], x: string, y: string): Child {
  const points = rows
    .flatMap((row) => {
      const moment = momentAt(row, x);
      return moment ? { row, moment, time: moment.date.getTime(), value: magnitudeOf(row[y]) } : [];
    })
    .sort((a, b) => a.time - b.time);
  const ticks = ticksFor(points.map(({ value }) => value));
  const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
  const [from = 0, to = 0] = [points[0]?.time, points.at(-1)?.time];
  const left = (time: number): number => (to > from ? ((time - from) / (to - from)) * 100 : 50);
  const top = (value: number): number => ((high - value) / (high - low)) * 100;

  const line = points.map(({ time, value }) => `${left(time)},${top(value)}`).join(' ');
  const marker = h('i', { class: 'marker' });
  const readout = h('p', { class: 'readout' });
  const plot = h(
    'div',
    {
      class: 'plot',
      role: 'slider',
      tabindex: 0,
      'aria-label': labelOf(y),
      'aria-valuemin': 0,
      'aria-valuemax': points.length - 1,
    },
    ticks.map((tick) =>
      h(
        'span',
        { class: 'tick', style: `top:${top(tick)}%` },
        h(
          'small',
          {},
          tick.toLocaleString(context.locale, { notation: 'compact', maximumSignificantDigits: 3 }),
        ),
      ),
    ),
    svg(
      'svg',
      { viewBox: '0 0 100 100', preserveAspectRatio: 'none' },
      svg('polygon', { points: `${left(from)},${top(0)} ${line} ${left(to)},${top(0)}` }),
      svg('polyline', { points: line }),
    ),
    marker,
  );

  let current = 0;
  function pointAt(wanted: number): void {
    current = Math.max(0, Math.min(wanted, points.length - 1));
    const point = points[current];
    if (!point) return;
    const [figure, when] = [formatNumber(point.row[y]), plainText(point.row[x], 'time')];
    marker.style.cssText = `left:${left(point.time)}%;top:${top(point.value)}%`;
    plot.ariaValueNow = String(current);
    plot.ariaValueText = `${figure}, ${when}`;
    fill(readout, h('strong', {}, figure), ' ', h('span', { class: 'muted' }, when));
  }
  pointAt(Infinity);
  plot.addEventListener('keydown', (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    pointAt(current + step);
  });
  plot.addEventListener('pointermove', ({ clientX }) => {
    const box = plot.getBoundingClientRect();
    const gaps = points.map(({ time }) =>
      Math.abs(left(time) - ((clientX - box.left) / box.width) * 100),
    );
    pointAt(gaps.indexOf(Math.min(...gaps)));
  });

  const ends = [...new Set([points[0], points.at(-1)])].map((point) => {
    const isShort = to - from < TWO_DAYS_MS && !point?.moment.isDay;
    return h(
      'small',
      {},
      point &&
        formatMoment(point.moment, isShort ? { timeStyle: 'short' } : { dateStyle: 'medium' }),
    );
  });
  return [readout, plot, h('div', { class: 'axis' }, ends)];
}

function barChart(rows: JsonObject[], x: string, y: string): Child {
  const sizeOf = (row: JsonObject): number => Math.abs(magnitudeOf(row[y]));
  const largest = Math.max(...rows.map(sizeOf));
  const items = rows.map((row) =>
    h(
      'li',
      { class: magnitudeOf(row[y]) < 0 && 'negative' },
      h('span', {}, plainText(row[x], x)),
      bar(sizeOf(row) / largest),
      h('b', {}, formatNumber(row[y])),
    ),
  );
  return h('ul', { class: 'bars' }, items);
}

export function chart(call: Call): Child {
  const feed = new Feed(call);
  const x = call.option('x') ?? '';
  let chosen: string | undefined;

  function draw(): Child {
    const rowsWith = (key: string): JsonObject[] =>
      feed.rows.filter((row) => Number.isFinite(magnitudeOf(row[key])));
    const series = call.options('series').filter((key) => rowsWith(key).length > 0);
    const y = chosen ?? series[0];
    if (y === undefined) return empty('Nothing to draw. These items have no figures.');
    const choices = series.map((key) => {
      const choose = (): void => {
        chosen = key;
        feed.refresh();
      };
      return button({ 'aria-pressed': key === y, 'data-key': key }, choose, labelOf(key));
    });
    const rows = rowsWith(y);
    const isOverTime = rows.some((row) => momentAt(row, x));
    return [
      series.length > 1
        ? h('div', { class: 'choices', role: 'group', 'aria-label': 'Series' }, choices)
        : h('h2', {}, labelOf(y)),
      isOverTime ? lineChart(rows, x, y) : barChart(rows, x, y),
      fold('Show as a table', () =>
        table(feed.rows, { label: call.title, columns: [x, ...series] }),
      ),
    ];
  }
  return [header(call.title), feed.show(draw)];
}
