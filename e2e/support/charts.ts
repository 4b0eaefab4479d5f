// A call for each thing that the visualiser draws, with a text that its picture must hold.
const months = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun'];
const leaves = (sizes) => Object.entries(sizes).map(([name, value]) => ({ name, value }));
const link = (source, target, value) => ({ source, target, value });
const chart = (name, data, shows) => ({ name, args: { data }, shows });

export const CHARTS = [
  chart(
    'show_chart',
    {
      type: 'line',
      title: 'Revenue',
      subtitle: 'First half',
      yAxisLabel: 'Euros',
      labels: months,
      datasets: [
        {
          label: 'Shop',
          data: [12000, 14500, 13800, 18200, 21000, 24800],
          fill: true,
          tension: 0.3,
        },
        { label: '<img src=x>', data: [8000, 8400, null, 11900, 11200, 14000] },
      ],
    },
    '<img src=x>',
  ),
  chart(
    'show_chart',
    {
      type: 'bar',
      title: 'Profit',
      labels: months,
      datasets: [
        { label: 'Books', data: [4, 7, -2, 5, 9, 11] },
        { label: 'Events', data: [2, 3, 1, -1, 4, 6] },
      ],
    },
    'Jun',
  ),
  chart(
    'show_chart',
    {
      type: 'scatter',
      xAxisLabel: 'Pages',
      yAxisLabel: 'Price',
      datasets: [
        {
          label: 'Novels',
          data: [120, 260, 310, 480, 640].map((x, at) => ({ x, y: 8 + x / 40 + (at % 2) * 3 })),
        },
      ],
    },
    'Pages',
  ),
  chart(
    'render_donut',
    [{ title: 'Stock', labels: ['Fiction', 'History', 'Poetry'], values: [620, 280, 100] }],
    '62%',
  ),
  chart(
    'render_radar',
    {
      labels: ['Speed', 'Price', 'Range', 'Service', 'Returns'],
      datasets: [
        { label: 'Ours', data: [8, 6, 9, 7, 5] },
        { label: 'Theirs', data: [6, 9, 5, 4, 8] },
      ],
    },
    'Service',
  ),
  chart(
    'render_treemap',
    {
      name: 'Disk',
      children: [
        { name: 'src', children: leaves({ backend: 420, renderer: 260, contracts: 70 }) },
        { name: 'assets', children: leaves({ fonts: 180, icons: 60 }) },
        { name: 'docs', value: 90 },
      ],
    },
    'renderer',
  ),
  chart(
    'render_sankey',
    {
      nodes: ['Search', 'Mail', 'Basket', 'Paid', 'Left'].map((name) => ({ name })),
      links: [
        link('Search', 'Basket', 70),
        link('Mail', 'Basket', 30),
        link('Basket', 'Paid', 62),
        link('Basket', 'Left', 38),
      ],
    },
    'Basket',
  ),
  chart(
    'render_chord',
    {
      labels: ['North', 'South', 'East', 'West'],
      matrix: [
        [0, 12, 5, 3],
        [8, 0, 9, 2],
        [4, 6, 0, 11],
        [7, 1, 3, 0],
      ],
    },
    'West',
  ),
  {
    name: 'render_mermaid',
    args: {
      mermaid_code:
        'flowchart LR\n  A[Build] --> B{Tests pass?}\n  B -- yes --> C[Review]\n  B -- no --> A',
    },
    shows: 'Tests pass?',
  },
];
