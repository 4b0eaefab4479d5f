import * as z from 'zod';
import { CHART_META } from '../../../../contracts/chart.ts';
import type { Chart, Diagram } from '../../../../contracts/chart.ts';
import { invalid } from '../../../base/errors.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { BuiltIn, BuiltInTool } from '../built-in.ts';
import { appResource } from '../pages.ts';
import { chordChart, ChordData, donutChart, DonutData, radarChart, RadarData } from './data.ts';
import { sankeyChart, SankeyData, treemapChart, TreemapData, xyChart, XyData } from './data.ts';

const CHART_PAGE = appResource('ui://autovisualiser/chart', 'Chart', 'chart');
const DIAGRAM_PAGE = appResource('ui://autovisualiser/mermaid', 'Diagram', 'diagram');
const MAX_CODE = 50_000;

function drawing<Schema extends z.ZodObject>(
  facts: { name: string; title: string; description: string },
  schema: Schema,
  draw: (input: z.output<Schema>) => Chart | Diagram,
  page = CHART_PAGE,
): BuiltInTool {
  return defineTool(schema, {
    ...facts,
    annotations: { readOnlyHint: true, openWorldHint: false },
    meta: { ui: { resourceUri: page.uri } },
    async run(input) {
      const drawn = draw(input);
      const shown = drawn.kind === 'mermaid' ? 'Mermaid diagram' : `${drawn.kind} chart`;
      return {
        ...textResult(`The ${shown} goes to the person, if their client shows apps.`),
        _meta: { [CHART_META]: drawn },
      };
    },
  });
}

function diagramOf(given: string): Diagram {
  const code = given
    .trim()
    .replace(/^```(?:mermaid)?\r?\n([^]*)```$/, '$1')
    .trim();
  if (!code) throw invalid('mermaid_code', 'mermaid_code is empty.');
  return { kind: 'mermaid', code };
}

export const autovisualiser: BuiltIn = {
  instructions:
    'When numbers or a structure would be clearer as a picture, draw them with one of these tools. The person sees the picture and its data, so say what it shows and do not repeat the values.',
  bareNames: false,
  resources: [CHART_PAGE, DIAGRAM_PAGE],
  tools: [
    drawing(
      {
        name: 'show_chart',
        title: 'Draw a chart',
        description: 'Draws a line, bar or scatter chart.',
      },
      z.object({ data: XyData }),
      ({ data }) => xyChart(data),
    ),
    drawing(
      {
        name: 'render_donut',
        title: 'Draw a donut',
        description: 'Draws the parts of a whole, as one or more donut or pie charts.',
      },
      z.object({ data: DonutData }),
      ({ data }) => donutChart(data),
    ),
    drawing(
      {
        name: 'render_radar',
        title: 'Draw a radar chart',
        description: 'Compares a few things on three or more measures of one scale.',
      },
      z.object({ data: RadarData }),
      ({ data }) => radarChart(data),
    ),
    drawing(
      {
        name: 'render_treemap',
        title: 'Draw a treemap',
        description: 'Draws a hierarchy as areas. Each node has a value or children.',
      },
      z.object({ data: TreemapData }),
      ({ data }) => treemapChart(data),
    ),
    drawing(
      {
        name: 'render_sankey',
        title: 'Draw a Sankey diagram',
        description: 'Draws flows between named nodes. The links may not form a loop.',
      },
      z.object({ data: SankeyData }),
      ({ data }) => sankeyChart(data),
    ),
    drawing(
      {
        name: 'render_chord',
        title: 'Draw a chord diagram',
        description: 'Draws the flows in both directions among a set of things.',
      },
      z.object({ data: ChordData }),
      ({ data }) => chordChart(data),
    ),
    drawing(
      {
        name: 'render_mermaid',
        title: 'Draw a diagram',
        description:
          'Draws a flowchart, sequence, state, class or other diagram from Mermaid code.',
      },
      z.object({ mermaid_code: z.string().max(MAX_CODE) }),
      ({ mermaid_code }) => diagramOf(mermaid_code),
      DIAGRAM_PAGE,
    ),
  ],
};
