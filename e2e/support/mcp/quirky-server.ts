// A server with no SDK, which starts fast and has the faults that its flags name.
import { appendFileSync, existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';

const { values: flags } = parseArgs({
  options: {
    /** Appends its process id to this file. */
    pids: { type: 'string' },
    /** Answers nothing until this file exists. */
    after: { type: 'string' },
    /** Prints text on stdout, also with no line end. */
    banner: { type: 'boolean' },
    /** Ignores SIGTERM and the end of its input. */
    stubborn: { type: 'boolean' },
    /** Sends nulls for what is not set, and schemas with no type. */
    sloppy: { type: 'boolean' },
    /** Exits soon after each start. */
    dies: { type: 'boolean' },
  },
});

const text = (value) => ({ content: [{ type: 'text', text: JSON.stringify(value) }] });
const tools = {
  echo: (input) => text(input),
  process: () => text({ pid: process.pid, cwd: process.cwd(), env: process.env }),
  crash() {
    console.error('Error: out of geese');
    process.exit(3);
  },
  odd: () => ({
    content: [
      { type: 'text', text: 'plain', annotations: null },
      { type: 'resource', resource: { uri: 'a://b', text: 'inner', mimeType: null } },
      { type: 'video', url: 'a://c' },
    ],
    isError: null,
    structuredContent: null,
    _meta: null,
  }),
  broken: () => Promise.reject(new Error('the tool broke')),
  leak() {
    console.error(`Using ${process.env.TOKEN}`);
    return { ...text(`Bad token ${process.env.TOKEN}`), isError: true };
  },
};
const definitions = Object.keys(tools).map((name) =>
  flags.sloppy
    ? { name, description: null, inputSchema: {}, annotations: null }
    : { name, inputSchema: { type: 'object' } },
);

const methods = {
  initialize: () => ({
    protocolVersion: '2024-11-05',
    capabilities: { tools: {} },
    serverInfo: { name: 'quirky', version: '0.1.0' },
  }),
  'tools/list'(params) {
    const from = Number(params?.cursor ?? 0);
    const isLast = from + 2 >= definitions.length;
    if (isLast && flags.dies) setTimeout(tools.crash, 200);
    const nextCursor = isLast ? undefined : String(from + 2);
    return { tools: definitions.slice(from, from + 2), nextCursor };
  },
  'tools/call': ({ name, arguments: input }) => tools[name](input),
};

if (flags.pids) appendFileSync(flags.pids, `${process.pid}\n`);
if (flags.banner) process.stdout.write('Starting up...\r\n{"level":"info"}\n42\nListening ');
if (flags.stubborn) {
  process.on('SIGTERM', () => {});
  process.stdout.on('error', () => {});
  setTimeout(() => process.exit(), 60_000);
}
while (flags.after && !existsSync(flags.after)) await sleep(10);

createInterface({ input: process.stdin }).on('line', async (line) => {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) return;
  // As servers on some older SDKs do.
  if (!methods[method]) process.exit(1);
  const unset = flags.sloppy && { result: null, error: null };
  const send = (outcome) =>
    console.log(JSON.stringify({ jsonrpc: '2.0', id, ...unset, ...outcome }));
  try {
    send({ result: await methods[method](params) });
  } catch (error) {
    send({ error: { code: -32_603, message: error.message } });
  }
});
