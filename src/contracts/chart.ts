// What the visualiser's tools hand to their pages, checked and in one form.

/** Where a tool result keeps it. The model wrote the data, and need not read it again. */
export const CHART_META = 'goosefactory/chart';

export interface Series {
  label: string;
  /** With categories, `x` is an index into them. A gap has no `y`. */
  points: { x: number; y: number | null }[];
  colour?: string;
  width?: number;
  isCurved?: boolean;
  isFilled?: boolean;
}

export interface XyChart {
  kind: 'line' | 'bar' | 'scatter';
  title?: string;
  subtitle?: string;
  xLabel?: string;
  yLabel?: string;
  categories?: string[];
  series: Series[];
}

export interface DonutChart {
  kind: 'donut';
  rings: { title?: string; isPie: boolean; slices: { label: string; value: number }[] }[];
}

export interface RadarChart {
  kind: 'radar';
  labels: string[];
  datasets: { label: string; data: number[] }[];
}

export interface TreeNode {
  name: string;
  value?: number;
  category?: string;
  children?: TreeNode[];
}

export interface TreemapChart {
  kind: 'treemap';
  root: TreeNode;
}

export interface SankeyChart {
  kind: 'sankey';
  nodes: { name: string; category?: string }[];
  links: { source: string; target: string; value: number }[];
}

export interface ChordChart {
  kind: 'chord';
  labels: string[];
  matrix: number[][];
}

export type Chart = XyChart | DonutChart | RadarChart | TreemapChart | SankeyChart | ChordChart;

export interface Diagram {
  kind: 'mermaid';
  code: string;
}
