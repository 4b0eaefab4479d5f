// The mock API, a program of its own so that a large description never holds up the backend.
// Nothing in this folder comes from the generator or the runtime: a misreading there must show.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { BASE_PATH, CREDENTIAL } from './contract.ts';
import type { Expectation, MockMethods, Seen } from './contract.ts';
import { Documents } from './documents.ts';
import { problemsOf } from './judge.ts';
import { plan, type Planned } from './plan.ts';
import { sampleOf } from './samples.ts';
import { Schemas } from './schemas.ts';

let schemas: Schemas;
let planned: Planned[] = [];
let current: Expectation & { seen: Seen[] } = { index: -1, attempt: 0, seen: [] };

async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { index, attempt, faults = [], seen } = current;
  const { endpoint, calls } = planned[index] ?? {};
  const call = calls?.[attempt];
  const send = (status: number, body: unknown, headers = {}): void => {
    response.writeHead(status, { 'content-type': 'application/json', ...headers });
    response.end(JSON.stringify(body));
  };
  if (!endpoint || !call) return send(404, { message: 'No call is expected.' });
  const atMs = performance.now();
  const { method = '', headers } = request;
  const url = new URL(`http://mock${request.url}`);
  const problems = await buffer(request)
    .then((body) => problemsOf(schemas, endpoint, call, { method, url, headers, body }))
    .catch((error: unknown) => [`The request cannot be read: ${String(error)}`]);
  const fault = faults[seen.push({ atMs, problems }) - 1];
  if (fault === 'silence') return;
  if (fault) {
    const wait = fault.retryAfter === undefined ? {} : { 'retry-after': String(fault.retryAfter) };
    // Some APIs repeat the key that they refuse.
    return send(fault.status, { message: `A fault, for the holder of ${CREDENTIAL}.` }, wait);
  }
  if (problems.length > 0) return send(400, { message: problems.join(' ') });
  const wish = { optionalLevels: 2, isResponse: true };
  const schema = endpoint.responseSchema;
  send(200, (schema && sampleOf(schemas, schemas.read(schema), wish)) ?? { ok: true });
}

const methods: MockMethods = {
  async open(job) {
    const documents = await Documents.load(job.description, job.allowLocalRefs);
    if (!documents.root.paths && !documents.root['x-ms-paths'])
      return { whyNot: 'The mock reads only OpenAPI, as plain JSON or YAML.' };
    schemas = new Schemas(documents);
    planned = plan(documents, schemas, job);
    const server = createServer({ maxHeaderSize: 1 << 20 }, (...both) => void answer(...both));
    // Closing an idle connection would race with the next request on it.
    server.keepAliveTimeout = 0;
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    const baseUrl = `http://127.0.0.1:${port}${BASE_PATH}`;
    return { baseUrl, cases: planned.map(({ told }) => told) };
  },
  async expect(expectation) {
    current = { ...expectation, seen: [] };
    return null;
  },
  seen: async () => current.seen,
};

for await (const line of createInterface(process.stdin)) {
  const [method, input] = JSON.parse(line) as [keyof MockMethods, never];
  process.stdout.write(`${JSON.stringify(await methods[method](input))}\n`);
}
process.exit();
