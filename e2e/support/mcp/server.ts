// One MCP server on the official SDK, for every transport and both protocol eras.
import { inputRequired, McpServer } from '@modelcontextprotocol/server';
import * as z from 'zod';

const text = (value) => ({
  content: [{ type: 'text', text: typeof value === 'string' ? value : JSON.stringify(value) }],
});

/** What outlives a request, where each request gets a server of its own. */
export function createMemory() {
  return { hasGrown: false, waiting: 0, cancelled: 0, toolsChanged() {} };
}

export function createServer(memory) {
  const server = new McpServer(
    { name: 'fixture', version: '1.2.3' },
    { instructions: 'Use echo to hear yourself.' },
  );
  const tool = (name, shape, run, facts = {}) =>
    server.registerTool(name, { inputSchema: z.object(shape), ...facts }, run);
  const asking = (name, request) =>
    tool(name, { about: z.string().optional() }, ({ about = '' }, { mcpReq }) =>
      mcpReq.inputResponses?.answer
        ? text(mcpReq.inputResponses.answer)
        : inputRequired({ inputRequests: { answer: request(about) } }),
    );

  tool('echo', { text: z.string() }, (input) => text(input.text), {
    description: 'Returns its text.',
    annotations: { readOnlyHint: true },
  });
  tool('process', {}, () => text({ pid: process.pid, cwd: process.cwd(), env: process.env }));
  tool('count', {}, async (_input, { mcpReq }) => {
    for (const progress of [1, 2]) {
      const { progressToken } = mcpReq._meta;
      const params = { progressToken, progress, total: 2, message: `step ${progress}` };
      await mcpReq.notify({ method: 'notifications/progress', params });
    }
    return text('counted');
  });
  tool('wait', {}, (_input, { mcpReq }) => {
    memory.waiting++;
    return new Promise((resolve) => {
      mcpReq.signal.addEventListener('abort', () => resolve(text(++memory.cancelled)));
    });
  });
  tool('waits', {}, () => text({ waiting: memory.waiting, cancelled: memory.cancelled }));

  const addGrown = () => tool('grown', {}, () => text('new'));
  if (memory.hasGrown) addGrown();
  tool('grow', {}, () => {
    memory.hasGrown = true;
    addGrown();
    memory.toolsChanged();
    return text('grew');
  });

  asking('roots', () => inputRequired.listRoots());
  asking('ask', (about) =>
    inputRequired.elicit({
      message: `Which colour${about}?`,
      requestedSchema: z.object({ colour: z.string() }),
    }),
  );
  asking('visit', (url) => inputRequired.elicitUrl({ message: 'Pay here.', url }));
  asking('sample', () =>
    inputRequired.createMessage({
      systemPrompt: 'Be brief.',
      messages: [{ role: 'user', content: { type: 'text', text: 'Name a bird.' } }],
      maxTokens: 20,
    }),
  );

  const card = () => ({ ...text('shown'), structuredContent: { total: 3 }, _meta: { view: 7 } });
  tool('card', {}, card, { _meta: { ui: { resourceUri: 'ui://card' } } });
  tool('redraw', {}, card, { _meta: { ui: { visibility: ['app'] } } });

  server.registerResource('notes', 'note://today', { mimeType: 'text/plain' }, (uri) => ({
    contents: [{ uri: uri.href, text: 'Feed the geese.' }],
  }));
  server.registerPrompt(
    'greet',
    { description: 'Greets someone.', argsSchema: z.object({ name: z.string() }) },
    ({ name }) => ({ messages: [{ role: 'user', content: text(`Hello, ${name}.`).content[0] }] }),
  );
  return server;
}
