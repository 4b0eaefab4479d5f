// Usage: echo-server.mjs [COUNT]. An MCP server that answers at once, with COUNT more tools.
import { createInterface } from 'node:readline';

const field = (description) => ({ type: 'string', description });

const tools = [
  {
    name: 'echo',
    description: 'Returns its text.',
    inputSchema: { type: 'object', properties: { text: field('Any text.') }, required: ['text'] },
  },
  ...Array.from({ length: Number(process.argv[2] ?? 0) }, (_, index) => ({
    name: `find_records_${index}`,
    description: `Finds the records of kind ${index} that match a query, the newest first, a page at a time.`,
    inputSchema: {
      type: 'object',
      properties: {
        query: field('Words that a record must contain.'),
        owner: field('The id of the account that the records belong to.'),
        cursor: field('Where the previous page ended.'),
      },
      required: ['query'],
    },
  })),
];

const results = {
  initialize: () => ({
    protocolVersion: '2025-06-18',
    capabilities: { tools: {} },
    serverInfo: { name: 'echo', version: '1.0.0' },
  }),
  'tools/list': () => ({ tools }),
  'tools/call': (params) => ({ content: [{ type: 'text', text: params.arguments.text }] }),
};

for await (const line of createInterface(process.stdin)) {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) continue;
  const reply = results[method]
    ? { result: results[method](params) }
    : { error: { code: -32_601, message: 'Method not found' } };
  console.log(JSON.stringify({ jsonrpc: '2.0', id, ...reply }));
}
