// Usage: stdio-server.ts [--modern] [--pids FILE]. With --modern it refuses the 2025 handshake.
import { appendFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { createMemory, createServer } from './server.ts';

const { values: flags } = parseArgs({
  options: { modern: { type: 'boolean' }, pids: { type: 'string' } },
});
if (flags.pids) appendFileSync(flags.pids, `${process.pid}\n`);
console.error('Fixture ready.');
const memory = createMemory();
serveStdio(() => createServer(memory), { legacy: flags.modern ? 'reject' : 'serve' });
