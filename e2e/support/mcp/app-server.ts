// Usage: app-server.ts FILE. Serves the tools and resources that a test has described in that file.
import { appendFileSync, readFileSync } from 'node:fs';
import { McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import * as z from 'zod';

const file = process.argv[2];
const { tools, resources = [] } = JSON.parse(readFileSync(file, 'utf8'));

serveStdio(() => {
  const server = new McpServer({ name: 'apps', version: '1.0.0' });
  for (const [name, { writes = false, ui, result }] of Object.entries(tools)) {
    const facts = {
      inputSchema: z.looseObject({}),
      annotations: { readOnlyHint: !writes },
      _meta: ui && { ui },
    };
    server.registerTool(name, facts, (input) => {
      if (writes) appendFileSync(`${file}.writes`, `${JSON.stringify(input)}\n`);
      return (
        result ?? { content: [{ type: 'text', text: `${name} got ${JSON.stringify(input)}` }] }
      );
    });
  }
  for (const { listedMeta, ...resource } of resources) {
    server.registerResource(resource.uri, resource.uri, { _meta: listedMeta }, () => ({
      contents: [resource],
    }));
  }
  return server;
});
