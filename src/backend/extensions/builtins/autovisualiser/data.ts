// Goose's argument shapes, and what makes each unfit to draw.
import * as z from 'zod';
import type {
  ChordChart,
  DonutChart,
  RadarChart,
  SankeyChart,
} from '../../../../contracts/chart.ts';
import type { Series, TreemapChart, TreeNode, XyChart } from '../../../../contracts/chart.ts';
import { invalid } from '../../../base/errors.ts';

const MAX_POINTS = 10_000;
const MAX_PARTS = 1000;
const MAX_DEPTH = 12;
/** What CSS takes for a colour, and nothing that could load or end anything. */
const COLOUR = /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i;

const Label = z.string();
const Amount = z.number().min(0);
const some = <Item extends z.ZodType>(item: Item, most: number): z.ZodArray<Item> =>
  z.array(item).min(1).max(most);

function requireCount(field: string, { length }: unknown[], labels: unknown[]): void {
  if (length !== labels.length)
    throw invalid(field, `${field} has ${length} values, and there are ${labels.length} labels.`);
}

function requireSome(field: string, values: number[]): void {
  if (!values.some((value) => value > 0)) throw invalid(field, `${field} has no value above zero.`);
}

const Dataset = z.object({
  label: Label,
  data: z.union(
    [
      some(z.number().nullable(), MAX_POINTS),
      some(z.object({ x: z.number(), y: z.number() }), MAX_POINTS),
    ],
    { error: `It must hold 1 to ${MAX_POINTS} numbers, or as many {x, y} points` },
  ),
  backgroundColor: z.string().optional(),
  borderColor: z.string().optional(),
  borderWidth: z.number().optional(),
  tension: z.number().optional().describe('Above 0, a line is curved'),
  fill: z.boolean().optional(),
});

export const XyData = z.object({
  type: z.enum(['line', 'scatter', 'bar']),
  datasets: some(Dataset, 20),
  labels: z
    .array(z.union([Label, z.number()]))
    .max(MAX_POINTS)
    .optional()
    .describe('One for each number'),
  title: Label.optional(),
  subtitle: Label.optional(),
  xAxisLabel: Label.optional(),
  yAxisLabel: Label.optional(),
});

export function xyChart({ type, datasets, labels, ...titles }: z.infer<typeof XyData>): XyChart {
  const isPoint = (value: unknown): value is Series['points'][number] =>
    typeof value === 'object' && value !== null;
  const withPoints = datasets.filter(({ data }) => isPoint(data[0])).length;
  if (withPoints > 0 && withPoints < datasets.length)
    throw invalid('data.datasets', 'Give every dataset numbers, or every one {x, y} points.');
  if (datasets.reduce((sum, { data }) => sum + data.length, 0) > MAX_POINTS)
    throw invalid('data.datasets', `A chart holds at most ${MAX_POINTS} values. Summarise them.`);
  let series = datasets.map(({ label, data, ...style }, at): Series => {
    if (labels?.length && withPoints === 0) requireCount(`data.datasets.${at}.data`, data, labels);
    const colours = [style.borderColor, style.backgroundColor];
    return {
      label,
      points: data.map((value, x) => (isPoint(value) ? value : { x, y: value })),
      colour: (type === 'line' ? colours : colours.reverse()).find(
        (each) => each && COLOUR.test(each),
      ),
      width: style.borderWidth && Math.min(Math.max(style.borderWidth, 1), 8),
      isCurved: Boolean(style.tension),
      isFilled: style.fill,
    };
  });
  if (series.every(({ points }) => points.every(({ y }) => y === null)))
    throw invalid('data.datasets', 'Every value is null, so there is nothing to draw.');
  let categories: string[] | undefined;
  const xs = [...new Set(series.flatMap(({ points }) => points.map(({ x }) => x)))].sort(
    (a, b) => a - b,
  );
  if (withPoints === 0)
    categories = labels?.length ? labels.map(String) : xs.map((x) => `${x + 1}`);
  else if (type === 'bar') {
    const places = new Map(xs.map((x, at) => [x, at]));
    categories = xs.map(String);
    series = series.map((each) => ({
      ...each,
      points: each.points.map(({ x, y }) => ({ x: places.get(x) ?? 0, y })),
    }));
  }
  const { title, subtitle, xAxisLabel: xLabel, yAxisLabel: yLabel } = titles;
  return { kind: type, title, subtitle, xLabel, yLabel, categories, series };
}

export const DonutData = some(
  z.object({
    values: some(
      z.union([Amount, z.object({ label: Label, value: Amount })], {
        error: 'It must be a number of 0 or more, or {label, value}',
      }),
      100,
    ),
    labels: z.array(Label).optional().describe('For values that are numbers'),
    title: Label.optional(),
    type: z.enum(['doughnut', 'pie']).optional(),
  }),
  12,
);

export function donutChart(charts: z.infer<typeof DonutData>): DonutChart {
  const rings = charts.map(({ values, labels, title, type }, at) => {
    if (labels) requireCount(`data.${at}.values`, values, labels);
    const slices = values.map((value, index) =>
      typeof value === 'number' ? { label: labels?.[index] ?? `Item ${index + 1}`, value } : value,
    );
    requireSome(
      `data.${at}.values`,
      slices.map(({ value }) => value),
    );
    return { title, isPie: type === 'pie', slices };
  });
  return { kind: 'donut', rings };
}

export const RadarData = z.object({
  labels: z.array(Label).min(3).max(30),
  datasets: some(z.object({ label: Label, data: z.array(z.number()) }), 10),
});

export function radarChart({ labels, datasets }: z.infer<typeof RadarData>): RadarChart {
  datasets.forEach(({ data }, at) => requireCount(`data.datasets.${at}.data`, data, labels));
  return { kind: 'radar', labels, datasets };
}

/** One level. A schema that refers to itself is refused by some providers. */
export const TreemapData = z.object({
  name: Label,
  value: Amount.optional().describe('For a leaf'),
  category: Label.optional().describe('Picks its colour'),
  children: z
    .array(z.unknown().meta({ type: 'object' }))
    .optional()
    .describe('Nodes of this same shape'),
});

export function treemapChart(data: unknown): TreemapChart {
  const values: number[] = [];
  function read(given: unknown, field: string, depth: number): TreeNode {
    const { data: node, error } = TreemapData.safeParse(given);
    if (error) {
      const place = [field, ...(error.issues[0]?.path ?? [])].join('.');
      throw invalid(place, `${place}: ${error.issues[0]?.message}`);
    }
    if (values.length >= MAX_PARTS || depth > MAX_DEPTH)
      throw invalid(
        'data',
        `A treemap holds at most ${MAX_PARTS} leaves, ${MAX_DEPTH} levels deep.`,
      );
    const { name, value, category, children = [] } = node;
    if (children.length > 0)
      return {
        name,
        category,
        children: children.map((child, at) => read(child, `${field}.children.${at}`, depth + 1)),
      };
    if (value === undefined) throw invalid(field, `"${name}" has neither a value nor children.`);
    values.push(value);
    return { name, category, value };
  }
  const root = read(data, 'data', 1);
  requireSome('data', values);
  return { kind: 'treemap', root };
}

export const SankeyData = z.object({
  nodes: some(z.object({ name: Label, category: Label.optional() }), 200),
  links: some(z.object({ source: Label, target: Label, value: z.number().positive() }), MAX_PARTS),
});

function findLoop(links: SankeyChart['links']): string[] | undefined {
  const outgoing = Map.groupBy(links, ({ source }) => source);
  const cleared = new Set<string>();
  function from(name: string, path: string[]): string[] | undefined {
    if (path.includes(name)) return [...path.slice(path.indexOf(name)), name];
    if (cleared.has(name)) return undefined;
    for (const { target } of outgoing.get(name) ?? []) {
      const loop = from(target, [...path, name]);
      if (loop) return loop;
    }
    return void cleared.add(name);
  }
  return outgoing
    .keys()
    .map((name) => from(name, []))
    .find(Boolean);
}

export function sankeyChart({ nodes, links }: z.infer<typeof SankeyData>): SankeyChart {
  const names = nodes.map(({ name }) => name);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice !== undefined) throw invalid('data.nodes', `Two nodes are named "${twice}".`);
  const ends = new Set(links.flatMap(({ source, target }) => [source, target]));
  const unknown = [...ends].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw invalid('data.links', `A link names "${unknown}", which is not among the nodes.`);
  const loop = findLoop(links);
  if (loop)
    throw invalid(
      'data.links',
      `The links form a loop: ${loop.join(' → ')}. Give the return a node of its own.`,
    );
  return { kind: 'sankey', nodes: nodes.filter(({ name }) => ends.has(name)), links };
}

export const ChordData = z.object({
  labels: some(Label, 40),
  matrix: z.array(z.array(Amount)).describe('matrix[i][j] flows from label i to label j'),
});

export function chordChart({ labels, matrix }: z.infer<typeof ChordData>): ChordChart {
  requireCount('data.matrix', matrix, labels);
  matrix.forEach((row, at) => requireCount(`data.matrix.${at}`, row, labels));
  requireSome('data.matrix', matrix.flat());
  return { kind: 'chord', labels, matrix };
}
