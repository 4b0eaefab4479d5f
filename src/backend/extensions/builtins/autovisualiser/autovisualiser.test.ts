import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished, test } from 'vitest';
import { CHARTS } from '../../../../../e2e/support/charts.ts';
import { connectClient } from '../../../../../e2e/support/pipelines.ts';
import { COMMAND, createHome } from '../../../../../e2e/support/product.ts';
import { CHART_META } from '../../../../contracts/chart.ts';
import { runTool, toolNamed } from '../requests.ts';
import { autovisualiser } from './autovisualiser.ts';

const draw = (name, input) => runTool(toolNamed(autovisualiser, name), input, {});
const xy = (datasets, more) => ({
  type: 'line',
  datasets: datasets.map((data) => ({ label: 'a', data })),
  ...more,
});
const flow = (...pairs) => ({
  nodes: ['a', 'b', 'c'].map((name) => ({ name })),
  links: pairs.map(([source, target]) => ({ source, target, value: 1 })),
});

test.each([
  [
    'show_chart',
    xy([[1, 2]], { labels: ['x'] }),
    'data.datasets.0.data has 2 values, and there are 1 labels',
  ],
  ['show_chart', xy([[1], [{ x: 1, y: 2 }]]), 'every dataset numbers'],
  ['show_chart', xy([['many']]), 'numbers, or as many {x, y} points'],
  ['show_chart', xy([[null]]), 'nothing to draw'],
  ['show_chart', xy([Array(6000).fill(1), Array(6000).fill(1)]), 'at most 10000 values'],
  ['render_donut', [{ values: [0, 0] }], 'no value above zero'],
  ['render_donut', [{ values: [3, -1] }], 'data.0.values.1'],
  [
    'render_radar',
    { labels: ['a', 'b', 'c'], datasets: [{ label: 'x', data: [1] }] },
    'has 1 values',
  ],
  [
    'render_treemap',
    { name: 'a', children: [{ name: 'b' }] },
    '"b" has neither a value nor children',
  ],
  ['render_treemap', { name: 'a', children: [{ name: 'b', value: '3' }] }, 'data.children.0.value'],
  ['render_sankey', flow('ab', 'bc', 'cb'), 'loop: b → c → b'],
  ['render_sankey', flow('ad'), '"d", which is not among the nodes'],
  ['render_chord', { labels: ['a', 'b'], matrix: [[1, 2], [3]] }, 'data.matrix.1 has 1 values'],
])('%s refuses bad data, and names the fault (%#)', async (name, data, fault) => {
  const { isError, content, _meta } = await draw(name, { data });
  expect([isError, _meta]).toEqual([true, undefined]);
  expect(content[0].text).toContain(fault);
});

test('a colour that could load something is dropped, and a code fence is taken off', async () => {
  const datasets = ['#f00', 'url(//example.com)'].map((borderColor) => ({
    label: 'a',
    data: [1],
    borderColor,
  }));
  const chart = await draw('show_chart', { data: { type: 'line', datasets } });
  expect(chart._meta[CHART_META].series.map(({ colour }) => colour)).toEqual(['#f00', undefined]);
  const diagram = await draw('render_mermaid', { mermaid_code: '```mermaid\r\npie\r\n```' });
  expect(diagram._meta[CHART_META].code).toBe('pie');
});

test('`mcp autovisualiser` serves each tool with its page', async () => {
  const home = createHome();
  onTestFinished(home.remove);
  const client = await connectClient(
    new StdioClientTransport({ command: COMMAND, args: ['mcp', 'autovisualiser'], env: home.env }),
  );
  const { tools } = await client.listTools();
  expect(new Set(tools.map(({ name }) => name))).toEqual(new Set(CHARTS.map(({ name }) => name)));
  for (const { name, args } of CHARTS) {
    expect((await client.callTool({ name, arguments: args }))._meta).toHaveProperty([
      CHART_META,
      'kind',
    ]);
  }
  for (const uri of new Set(tools.map(({ _meta }) => _meta.ui.resourceUri))) {
    const [{ mimeType, text }] = (await client.readResource({ uri })).contents;
    expect([mimeType, text.slice(0, 15)]).toEqual(['text/html;profile=mcp-app', '<!doctype html>']);
  }
});
