// The charts that share out a rectangle.
import { hierarchy, type HierarchyNode, treemap } from 'd3-hierarchy';
import { sankey, sankeyLeft, sankeyLinkHorizontal, type SankeyNode } from 'd3-sankey';
import type { ReactNode } from 'react';
import type { SankeyChart, TreemapChart, TreeNode } from '../../contracts/chart.ts';
import { brief, Canvas, colourAt, type Drawing, exact, fitted, Legend, share } from './parts.tsx';

const TREEMAP_HEIGHT = 360;
const NODE_WIDTH = 10;
const ROW_PX = 36;

type Branch = HierarchyNode<TreeNode>;

function pathOf(node: Branch): string {
  const names = node.ancestors().map(({ data }) => data.name);
  return names
    .reverse()
    .slice(node.depth > 0 ? 1 : 0)
    .join(' / ');
}

/** Its nearest category, or else the branch of the root that it is on. */
function groupOf(node: Branch): string {
  const line = node.ancestors();
  const category = line.find(({ data, depth }) => depth > 0 && data.category)?.data.category;
  return category ?? (line.at(-2) ?? node).data.name;
}

export function treemapDrawing({ root: data }: TreemapChart): Drawing {
  const root = hierarchy(data)
    .sum(({ value = 0 }) => value)
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const groups = [...new Set(root.leaves().map(groupOf))];
  function draw(width: number): ReactNode {
    const laidOut = treemap<TreeNode>()
      .size([width, TREEMAP_HEIGHT])
      .paddingInner(({ depth }) => (depth === 0 ? 4 : 2))
      .round(true)(root);
    const cells = laidOut.leaves().map((leaf, at) => {
      const { x0, y0, x1, y1, value = 0 } = leaf;
      const colour = colourAt(groups.indexOf(groupOf(leaf)));
      return (
        <g
          key={at}
          transform={`translate(${x0} ${y0})`}
          data-tip={`${pathOf(leaf)}\n${exact(value)} (${share(value, root.value ?? 1)})`}
          className="fill-ink hover:opacity-80"
        >
          <rect
            width={x1 - x0}
            height={y1 - y0}
            rx={4}
            style={{ fill: `color-mix(in srgb, ${colour} 32%, var(--color-canvas))` }}
          />
          <text x={7} y={17} className="font-medium">
            {y1 - y0 > 24 && fitted(leaf.data.name, x1 - x0 - 12)}
          </text>
          <text x={7} y={32}>
            {y1 - y0 > 40 && fitted(brief(value), x1 - x0 - 12)}
          </text>
        </g>
      );
    });
    const isGrouped = groups.length < cells.length;
    return (
      <>
        <Canvas width={width} height={TREEMAP_HEIGHT}>
          {cells}
        </Canvas>
        {isGrouped && (
          <Legend entries={groups.map((label, at) => ({ label, colour: colourAt(at) }))} />
        )}
      </>
    );
  }
  const rows = root.leaves().map((leaf) => [pathOf(leaf), leaf.value ?? 0]);
  return {
    title: data.name,
    subtitle: `${exact(root.value ?? 0)} in all`,
    table: { columns: ['Name', 'Value'], rows },
    draw,
  };
}

type Stop = SankeyChart['nodes'][number];

function Flows({ chart, width }: { chart: SankeyChart; width: number }): ReactNode {
  const layOut = (height: number) =>
    sankey<Stop, object>()
      .nodeId(({ name }) => name)
      .nodeAlign(sankeyLeft)
      .nodeWidth(NODE_WIDTH)
      .nodePadding(16)
      .extent([
        [0, 6],
        [width, height - 6],
      ])(structuredClone({ nodes: chart.nodes, links: chart.links }));
  const columns = [...Map.groupBy(layOut(1000).nodes, ({ depth }) => depth).values()];
  const height = Math.max(300, ...columns.map(({ length }) => length * ROW_PX));
  const { nodes, links } = layOut(height);
  const groups = [...new Set(nodes.map(({ name, category = name }) => category))];
  const colourOf = ({ name, category = name }: Stop): string => colourAt(groups.indexOf(category));
  const gap = width / (columns.length - 1) - NODE_WIDTH - 12;
  return (
    <Canvas width={width} height={height}>
      {links.map((link, at) => {
        const [source, target] = [link.source, link.target] as [
          SankeyNode<Stop, object>,
          SankeyNode<Stop, object>,
        ];
        return (
          <path
            key={at}
            data-tip={`${source.name} → ${target.name}\n${exact(link.value)}`}
            d={sankeyLinkHorizontal()(link) ?? ''}
            strokeWidth={Math.max(1, link.width ?? 0)}
            style={{ stroke: colourOf(source) }}
            className="fill-none opacity-25 hover:opacity-55"
          />
        );
      })}
      {nodes.map((node) => {
        const { name, x0 = 0, y0 = 0, y1 = 0, value = 0, depth = 0 } = node;
        const isLast = depth === columns.length - 1;
        // The last two columns write into the same gap.
        const room = depth >= columns.length - 2 ? gap / 2 : gap;
        const text = {
          x: isLast ? x0 - 6 : x0 + NODE_WIDTH + 6,
          y: (y0 + y1) / 2,
          textAnchor: isLast ? 'end' : 'start',
        } as const;
        return (
          <g key={name} data-tip={`${name}\n${exact(value)}`} className="fill-ink">
            <rect
              x={x0}
              y={y0}
              width={NODE_WIDTH}
              height={Math.max(1, y1 - y0)}
              rx={2}
              style={{ fill: colourOf(node) }}
            />
            <text {...text} dy="-0.15em" className="font-medium">
              {fitted(name, room)}
            </text>
            <text {...text} dy="1em" opacity={0.8}>
              {fitted(brief(value), room)}
            </text>
          </g>
        );
      })}
    </Canvas>
  );
}

export function sankeyDrawing(chart: SankeyChart): Drawing {
  const rows = chart.links.map(({ source, target, value }) => [source, target, value]);
  return {
    title: 'Sankey diagram',
    table: { columns: ['From', 'To', 'Value'], rows },
    draw: (width) => <Flows {...{ chart, width }} />,
  };
}
