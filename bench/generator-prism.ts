// Has Prism, which reads the same descriptions with its own code, judge the requests we send.
// Usage: node bench/generator-prism.ts [SEED] [DESCRIPTIONS]
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import Ajv from 'ajv/dist/2020.js';
import { generate } from '../src/generator/generate.ts';
import { credentialVariables } from '../src/generator/project/environment.ts';
import { writeProject } from '../src/generator/project/write.ts';
import { installCorpus, openSession } from './lib/corpus.ts';
import { installPeer, leaveNetwork } from './lib/peers.ts';
import { startRpc } from './lib/rpc.ts';

const [seed = '1', count = '100'] = process.argv.slice(2);
const OPERATIONS_EACH = 12;
/** Prism takes minutes to load a larger one. */
const LARGEST_BYTES = 600_000;
const CRASHED = 'Prism crashed, and gave no verdict';
const FILE = { filename: 'sample.txt', base64: 'c2FtcGxl' };
const prism = join(installPeer('@stoplight/prism-cli', '5.16.0'), 'dist/index.js');
const sampler = createRequire(import.meta.url)(installPeer('openapi-sampler', '1.7.2'));
const { folder, names } = installCorpus();
leaveNetwork();

const rank = (key) => createHash('sha256').update(`${seed} ${key}`).digest('hex');
const shuffled = (items, keyOf) =>
  items
    .map((item) => [rank(keyOf(item)), item])
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, item]) => item);

/** One description for each provider, or Azure and Google would be most of the sample. */
function chooseDescriptions() {
  const small = shuffled(names, String).filter(
    (name) => statSync(join(folder, name)).size < LARGEST_BYTES,
  );
  const providers = Map.groupBy(small, (name: string) => name.split('/')[0]);
  return shuffled([...providers], ([provider]) => provider)
    .slice(0, Number(count))
    .map(([, [first]]) => first);
}

/** The sampler cannot know what a part needs if the schema only refers to it, so optional ones go. */
function withoutUnshown(schema) {
  const isUnshown = (part) =>
    /Same shape as|left out/.test(part?.description ?? '') ||
    [
      part?.items,
      ...(part?.anyOf ?? []),
      ...(part?.required?.map?.((key) => part.properties?.[key]) ?? []),
    ].some((inner) => inner && isUnshown(inner));
  return JSON.parse(JSON.stringify(schema), (_key, node) => {
    if (!node?.properties || !String(node.type).includes('object')) return node;
    const kept = Object.entries(node.properties).filter(
      ([key, part]) => node.required?.includes(key) || !isUnshown(part),
    );
    return { ...node, properties: Object.fromEntries(kept) };
  });
}

/** From the schema that a model is shown: with every argument if that is valid, or else the required ones. */
function validArguments(shown) {
  const withFiles = (key, value) => {
    if (value?.properties?.base64 && value.required) return { const: FILE };
    // The sampler's text for this format is not base64.
    if (value?.format === 'byte') return { ...value, example: FILE.base64 };
    return key === 'default' && typeof value !== 'object' ? undefined : value;
  };
  // The sampler knows only the standard name of this format.
  const schema = JSON.parse(
    JSON.stringify(shown).replaceAll('"format":"url"', '"format":"uri"'),
    withFiles,
  );
  for (const control of ['_fields', '_pages', '_continue']) delete schema.properties[control];
  const isValid = new Ajv({ strict: false, validateFormats: false }).compile(schema);
  const samples = [false, true].map((skipNonRequired) =>
    sampler.sample(withoutUnshown(schema), { skipNonRequired, quiet: true }),
  );
  return samples.find((sample) => isValid(sample));
}

async function startPrism(path) {
  const child = spawn(process.execPath, [prism, 'mock', '-p', '0', path], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const timer = setTimeout(() => child.kill(), 90_000);
  const started = Promise.withResolvers<string | undefined>();
  createInterface(child.stdout).on('line', (line) => {
    const port = /listening on http:\S+:(\d+)/.exec(line)?.[1];
    if (port) started.resolve(port);
  });
  child.on('exit', () => started.resolve(undefined));
  const port = await started.promise;
  clearTimeout(timer);
  return { port, [Symbol.dispose]: () => void child.kill() };
}

/** Prism answers a bad request with the description's own error, so the verdict is read on the way. */
async function startWitness(port) {
  const seen = { fault: undefined as string | undefined };
  const server = createServer((request, response) => {
    const { method, url: path, headers } = request;
    const outgoing = forward(
      {
        host: '127.0.0.1',
        port,
        method,
        path,
        headers,
        maxHeaderSize: 1e6,
        insecureHTTPParser: true,
      },
      async (answer) => {
        const body = await text(answer);
        const violations = String(answer.headers['sl-violations'] ?? '').match(
          /\{"location":\["request".*?"message":"(?:[^"\\]|\\.)*"/,
        );
        const refusal =
          /errors#(NO_PATH|NO_METHOD|NO_SERVER|UNAUTHORIZED|UNPROCESSABLE|INVALID_CONTENT|NOT_ACCEPTABLE)/.test(
            body,
          );
        const isRefused =
          refusal ||
          (answer.statusCode! >= 400 && (violations || /^(401|415)$/.test(`${answer.statusCode}`)));
        seen.fault = isRefused
          ? `${answer.statusCode} ${violations?.[0] ?? body.replace(/^.*"validation":/, '')}`
          : undefined;
        response.end('{}');
      },
    );
    request.pipe(outgoing).on('error', () => {
      seen.fault = CRASHED;
      response.end('{}');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    seen,
    url: `http://127.0.0.1:${(server.address() as any).port}`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

const totals = { sent: 0, accepted: 0, unsampled: 0, unloaded: 0, crashed: 0 };
const out = mkdtempSync(join(tmpdir(), 'prism-'));

async function judge(name) {
  const path = join(folder, name);
  using mock = await startPrism(path);
  if (!mock.port) return void totals.unloaded++;
  using witness = await startWitness(mock.port);
  const { files, catalog } = await generate({ path }, { tools: 'all' });
  writeProject(out, files);
  const credentials = Object.fromEntries(
    credentialVariables(catalog)
      .filter((each) => !/^API_(CLIENT|REFRESH)/.test(each))
      .map((each) => [each, 'secret-value']),
  );
  const rpc = startRpc([process.execPath, join(out, 'dist/server.mjs')], {
    env: { ...credentials, API_BASE_URL: witness.url },
  });
  const { tools } = await openSession(rpc);
  // Prism cannot route a path that has a fragment, a query or two adjoining parameters.
  const routable = catalog.groups
    .flatMap(({ operations }) => operations)
    .filter((each) => !/[#?]|\}\{/.test(each.path));
  for (const { id } of shuffled(routable, (each) => each.id).slice(0, OPERATIONS_EACH)) {
    const args = validArguments(tools.find((tool) => tool.name === id).inputSchema);
    if (!args) {
      totals.unsampled++;
      continue;
    }
    witness.seen.fault = undefined;
    const result = await rpc.request('tools/call', { name: id, arguments: args });
    const fault = result.isError ? result.content[0].text : witness.seen.fault;
    if (fault === CRASHED) {
      console.log(`${name} ${id}: ${CRASHED}`);
      totals.crashed++;
      break;
    }
    totals.sent++;
    if (fault) console.log(`${name} ${id}: ${fault.replace(/\s+/g, ' ').slice(0, 330)}`);
    else totals.accepted++;
  }
  await rpc.stop();
}

for (const name of process.env.ONLY?.split(',') ?? chooseDescriptions()) await judge(name);
rmSync(out, { recursive: true });
const { sent, accepted, unsampled, unloaded, crashed } = totals;
console.log(
  `\nPrism accepted ${accepted} of ${sent} requests (${((100 * accepted) / sent).toFixed(2)}%), with seed ${seed}.`,
);
console.log(
  `It could not load ${unloaded} of ${count} descriptions, and crashed on ${crashed}. ${unsampled} operations got no valid sample.`,
);
