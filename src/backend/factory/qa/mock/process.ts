// The mock API, a program of its own so that a large description never holds up the backend.
// Nothing in this folder comes from the generator or the runtime: a misreading there must show.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { listCollection } from './collections.ts';
import { BASE_PATH, CREDENTIAL } from './contract.ts';
import type { Expectation, MockJob, MockMethods, Seen } from './contract.ts';
import { Documents } from './documents.ts';
import { listEndpoints } from './endpoints.ts';
import { planRequests, type Planned, type Verdict } from './plan.ts';

let planned: Planned[] = [];
let current: Expectation & { seen: Seen[] } = { index: -1, attempt: 0, seen: [] };

async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { index, attempt, faults = [], seen } = current;
  const { serve } = planned[index] ?? {};
  const send = (status: number, body: unknown, headers = {}): void => {
    response.writeHead(status, { 'content-type': 'application/json', ...headers });
    response.end(JSON.stringify(body));
  };
  if (!serve) return send(404, { message: 'No call is expected.' });
  const atMs = performance.now();
  const { method = '', headers } = request;
  const url = new URL(`http://mock${request.url}`);
  const { problems, answer: made } = await buffer(request)
    .then((body) => serve({ method, url, headers, body }, attempt))
    .catch((error): Verdict => ({ problems: [`The request cannot be read: ${String(error)}`] }));
  const fault = faults[seen.push({ atMs, problems }) - 1];
  if (fault === 'silence') return;
  if (fault) {
    const wait = fault.retryAfter === undefined ? {} : { 'retry-after': String(fault.retryAfter) };
    // Some APIs repeat the key that they refuse.
    return send(fault.status, { message: `A fault, for the holder of ${CREDENTIAL}.` }, wait);
  }
  if (problems.length > 0) return send(400, { message: problems.join(' ') });
  send(200, made ?? { ok: true });
}

async function planFor(job: MockJob): Promise<Planned[] | undefined> {
  const documents = await Documents.load(job);
  const { root } = documents;
  const isOpenapi = root.paths ?? root['x-ms-paths'];
  const endpoints = isOpenapi
    ? listEndpoints(documents)
    : listCollection(root, job.description.text);
  if (endpoints) return planRequests(documents, endpoints, job);
  const isGraphql = job.catalog.length > 0 && job.catalog.every(({ path }) => path === '');
  return isGraphql ? (await import('./graphql.ts')).planGraphql(root, job) : undefined;
}

const methods: MockMethods = {
  async open(job) {
    const plan = await planFor(job);
    if (!plan)
      return {
        whyNot: 'The mock cannot read this description. It takes plain JSON, YAML or GraphQL.',
      };
    planned = plan;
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

async function serve(): Promise<void> {
  for await (const line of createInterface(process.stdin)) {
    const [method, input] = JSON.parse(line) as [keyof MockMethods, never];
    process.stdout.write(`${JSON.stringify(await methods[method](input))}\n`);
  }
  process.exit();
}

void serve();
