// Clients race on the same tasks across three nodes, while nodes are killed and the database crashes.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { WebSocket } from 'ws';
import { apiAt } from './api.ts';
import { createDatabase, teamEnv } from './postgres.ts';
import { createProduct } from './product.ts';

const pick = (items) => items[Math.floor(Math.random() * items.length)];

/** Gives nothing if the node or the database was away, and throws on any other failure. */
export async function send(api, method, path, body, headers) {
  const reply = await api
    .fetch(path, { method, body: body && JSON.stringify(body), headers })
    .then(async (response) => ({ status: response.status, ...(await response.json()) }))
    .catch(() => undefined);
  if (!reply || reply.status === 503) return undefined;
  assert.ok(reply.ok || reply.status === 409, `${method} ${path}: ${JSON.stringify(reply.error)}`);
  return reply;
}

/** It resumes on any node when its socket closes. */
function follow(nodes, signal) {
  const heard = [];
  (function connect() {
    const { url, key } = pick(nodes).api;
    const socket = new WebSocket(`${url}/v1/ws?token=${key}`);
    const stop = () => socket.terminate();
    signal.addEventListener('abort', stop);
    const since = heard.at(-1) ?? 0;
    socket.on('open', () =>
      socket.send(JSON.stringify({ type: 'subscribe', channels: ['tasks:*'], since })),
    );
    socket.on('message', (data) => {
      const { seq } = JSON.parse(String(data));
      if (seq) heard.push(seq);
    });
    socket.on('error', () => {});
    socket.on('close', () => {
      signal.removeEventListener('abort', stop);
      if (!signal.aborted) setTimeout(() => signal.aborted || connect(), 200);
    });
  })();
  return heard;
}

export async function startNodes(held, env, count) {
  const products = Array.from({ length: count }, () =>
    held.adopt(createProduct(env), (each) => each.close()),
  );
  const servers = await Promise.all(products.map((product) => product.serve()));
  const { key } = servers[0].api;
  return servers.map((server, at) => ({
    api: apiAt(server.url, key),
    async crash() {
      await server.stop('SIGKILL');
      server = await products[at].serve({ port: server.port });
    },
  }));
}

/** Every `builtEvery`th pipeline is built, tested and published by the nodes. The rest are manual. */
export async function createPipelines(nodes, count, spec, builtEvery = Infinity) {
  for (let at = 1; at <= count; at++) {
    const { api } = pick(nodes);
    const isBuilt = at % builtEvery === 0;
    const wanted = isBuilt
      ? { template: 'mcp-server-minimal', config: { spec, useModel: false } }
      : { config: { manual: true } };
    const { id } = await api.post('/v1/pipelines', {
      name: `Shop ${at}`,
      platform: 'shop',
      ...wanted,
    });
    const toReview = { targetStage: 'review', skipValidation: true };
    if (!isBuilt) await api.post(`/v1/pipelines/${id}/stages/advance`, toReview);
  }
}

export async function turmoil(postgres, { pipelines, clients, builtEvery, spec, upsets }) {
  await using held = new AsyncDisposableStack();
  const env = teamEnv(createDatabase(postgres.url));
  const nodes = await startNodes(held, env, 3);
  const over = held.adopt(new AbortController(), (controller) => controller.abort());
  const pool = held.adopt(new pg.Pool({ connectionString: env.DATABASE_URL }), (each) =>
    each.end(),
  );
  pool.on('error', () => {});
  const rows = async (query) => (await pool.query(query)).rows;
  const streams = Array.from({ length: clients }, () =>
    follow(nodes, AbortSignal.any([over.signal])),
  );
  await createPipelines(nodes, pipelines, spec, builtEvery);

  const wins = [];
  const counts = { races: 0, kills: 0, databaseCrashes: 0 };
  async function race() {
    while (!over.signal.aborted) {
      const { data = [] } =
        (await send(pick(nodes).api, 'GET', '/v1/tasks?open=true&limit=8')) ?? {};
      const task = pick(data);
      const answer = { decision: 'approved', notes: randomUUID() };
      const reply =
        task && (await send(pick(nodes).api, 'POST', `/v1/tasks/${task.id}/complete`, answer));
      if (reply?.ok) wins.push([task.id, answer.notes]);
      if (reply?.status === 409) counts.races++;
      if (!reply) await sleep(250);
    }
  }
  async function upsetAndWait() {
    for (let at = 0; at < upsets; at++) {
      // Spread over the first two gates of each pipeline, so that every upset meets work.
      while (wins.length < ((at + 0.5) * 2 * pipelines) / upsets) await sleep(5, null, over);
      if (at % 3 === 1) await postgres.crash().then(postgres.start);
      else await nodes[counts.kills % nodes.length].crash();
      counts[at % 3 === 1 ? 'databaseCrashes' : 'kills']++;
    }
    const unfinished = () =>
      rows(`select from pipelines where status <> 'completed'`).catch(() => [0]);
    while ((await unfinished()).length > 0) await sleep(250, null, over);
  }
  const racing = Promise.all(Array.from({ length: clients }, race));
  await Promise.race([racing, upsetAndWait()]);

  const tasks = await rows(`select id, kind, decision, "decisionNotes" as notes from tasks`);
  const decisions = await rows(`select "entityId" as id from events where type = 'task.completed'`);
  const idsOf = (items) => items.map(({ id }) => id).sort();
  assert.deepEqual(idsOf(decisions), idsOf(tasks), 'every task has exactly one decision');
  const stored = new Map(tasks.map(({ id, notes }) => [id, notes]));
  for (const [id, notes] of wins)
    assert.equal(stored.get(id), notes, 'an acknowledged decision stands');

  const events = await rows(
    `select seq from events where "entityType" in ('task', 'approval') order by seq`,
  );
  const expected = events.map(({ seq }) => Number(seq));
  for (
    let wait = 0;
    wait < 240 && streams.some((heard) => heard.at(-1) !== expected.at(-1));
    wait++
  )
    await sleep(250);
  for (const heard of streams)
    assert.deepEqual(heard, expected, 'a client has every event in order');
  over.abort();
  await racing;
  const fixes = tasks.filter(({ kind }) => kind === 'fix').length;
  return { pipelines, clients, tasks: tasks.length, fixes, events: expected.length, ...counts };
}
