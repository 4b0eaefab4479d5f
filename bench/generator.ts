// Builds, starts and lists GitHub's and Stripe's APIs, beside three other generators.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { transformSync } from 'rolldown/utils';
import { REPOSITORY } from '../e2e/support/product.ts';
import { installCorpus, openSession } from './lib/corpus.ts';
import { median, millisecondsOf, peakMegabytes, printTable } from './lib/measure.ts';
import { installPeer, leaveNetwork } from './lib/peers.ts';
import { startRpc } from './lib/rpc.ts';

const ROUNDS = 5;
const PATIENCE_MS = 120_000;
const BASE_URL = 'http://127.0.0.1:9';
const APIS = { GitHub: 'github.com/api.github.com.json', Stripe: 'stripe.com.json' };
const { folder } = installCorpus();
const generator = installPeer('openapi-mcp-generator', '4.0.1');
const proxy = installPeer('@ivotoby/openapi-mcp-server', '1.16.1');
const fastmcp = installPeer('fastmcp', '4.20.16');
const tokenizer = installPeer('gpt-tokenizer', '4.1.2');
const scratch = join(REPOSITORY, '.cache', 'bench-generator');
const env = {
  PATH: process.env.PATH,
  GOOSEFACTORY_HOME: join(scratch, 'home'),
  API_BASE_URL: BASE_URL,
};
const node = (...args) =>
  execFileSync(process.execPath, args, { env, stdio: 'ignore', timeout: PATIENCE_MS });
const generateWithPeer = (spec, out) =>
  node(
    join(generator, 'bin/openapi-mcp-generator.js'),
    '-i',
    spec,
    '-o',
    out,
    '-b',
    BASE_URL,
    '--force',
  );

// What that generator's projects depend on is installed once, above them, while there is a network.
if (!process.env.BENCH_OFFLINE) {
  mkdirSync(scratch, { recursive: true });
  generateWithPeer(join(REPOSITORY, 'examples/bookshop/openapi.yaml'), scratch);
  execFileSync('npm', ['install', '--omit=dev', '--ignore-scripts'], {
    cwd: scratch,
    stdio: 'ignore',
  });
}
leaveNetwork();
const { countTokens } = createRequire(import.meta.url)(
  join(tokenizer, 'cjs/encoding/o200k_base.js'),
);

/** `build` is timed. `prepare` is not, and gives the server's arguments. */
const CONTENDERS = {
  GooseFactory: {
    build: (spec, out) =>
      node(join(REPOSITORY, 'bin/goosefactory.mjs'), 'build', spec, '--out', out),
    prepare: (_spec, out) => [join(out, 'dist/server.mjs')],
  },
  'openapi-mcp-generator': {
    build: generateWithPeer,
    prepare(_spec, out) {
      const source = join(out, 'src/index.ts');
      writeFileSync(
        join(out, 'index.mjs'),
        transformSync(source, readFileSync(source, 'utf8')).code,
      );
      return [join(out, 'index.mjs')];
    },
  },
  '@ivotoby/openapi-mcp-server': {
    prepare: (spec) => [
      join(proxy, 'bin/mcp-server.js'),
      '--api-base-url',
      BASE_URL,
      '--openapi-spec',
      spec,
    ],
  },
  '@ivotoby/openapi-mcp-server, dynamic': {
    prepare: (spec) => [
      ...CONTENDERS['@ivotoby/openapi-mcp-server'].prepare(spec),
      '--tools',
      'dynamic',
    ],
  },
  fastmcp: {
    prepare(spec) {
      const entry = join(dirname(dirname(fastmcp)), 'serve.mjs');
      const options = JSON.stringify({ spec, baseUrl: BASE_URL, maxTools: 100_000 });
      writeFileSync(
        entry,
        `import { fromOpenAPI } from 'fastmcp/openapi';\nawait (await fromOpenAPI(${options})).start({ transportType: 'stdio' });`,
      );
      return [entry];
    },
  },
};

async function start(args) {
  const started = performance.now();
  const rpc = startRpc([process.execPath, ...args], { env, timeout: PATIENCE_MS });
  try {
    const { tools, instructions = '' } = await openSession(rpc);
    const ms = performance.now() - started;
    const listed = peakMegabytes(rpc.pid, undefined);
    // Ours has put off loading its operations, so its memory is also read once it has used them.
    if (tools.some(({ name }) => name === 'describe_operation')) {
      const found = await rpc.request('tools/call', {
        name: 'search_operations',
        arguments: { query: 'list events' },
      });
      const { operation } = found.structuredContent.operations[0];
      await rpc.request('tools/call', { name: 'describe_operation', arguments: { operation } });
    }
    return {
      ms,
      listed,
      used: peakMegabytes(rpc.pid, undefined),
      text: JSON.stringify(tools) + instructions,
    };
  } finally {
    await rpc.stop();
  }
}

async function round({ build, prepare }: any, spec) {
  const out = join(scratch, 'project');
  rmSync(out, { recursive: true, force: true });
  const buildMs = await millisecondsOf(() => build?.(spec, out));
  const args = prepare(spec, out);
  const first = await start(args);
  return { ...(build ? await start(args) : first), firstMs: buildMs + first.ms };
}

const rows: any[] = [];
for (const [api, file] of Object.entries(APIS)) {
  const results = new Map(Object.keys(CONTENDERS).map((name) => [name, [] as any[]]));
  // In turns, so that a busy moment costs all of them alike.
  for (let count = 0; count < ROUNDS; count++) {
    for (const [name, runs] of results) {
      if (runs.length < count) continue;
      await round(CONTENDERS[name], join(folder, file)).then(
        (run) => runs.push(run),
        (error) => console.error(`${name} failed on ${api}: ${error.message.slice(0, 200)}`),
      );
    }
  }
  for (const [name, runs] of results) {
    const middle = (key) => Math.round(median(runs.map((run) => run[key])));
    const figures =
      runs.length > 0
        ? [countTokens(runs[0].text), ...['firstMs', 'ms', 'listed', 'used'].map(middle)]
        : ['failed', '', '', '', ''];
    rows.push([api, name, ...figures]);
  }
}
printTable(
  [
    'API',
    'Server',
    'Tokens',
    'To first list, ms',
    'Restart, ms',
    'Peak MB, listed',
    'Peak MB, searched',
  ],
  rows,
);
