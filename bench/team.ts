// Three nodes on one PostgreSQL under kills and crashes, and then one node's speed beside SQLite's.
// Usage: node bench/team.ts
import { loadavg } from 'node:os';
import { createDatabase, startPostgres, teamEnv } from '../e2e/support/postgres.ts';
import { createPipelines, startNodes, turmoil } from '../e2e/support/turmoil.ts';

const PIPELINES = 200;
const CLIENTS = 50;

async function speedOf(store, env, clients) {
  await using held = new AsyncDisposableStack();
  const nodes = await startNodes(held, env, 1);
  const [{ api }] = nodes;
  await createPipelines(nodes, PIPELINES);
  const pages = [1, 2].map((page) => api.get(`/v1/tasks?open=true&limit=100&page=${page}`));
  const tasks = (await Promise.all(pages)).flat();
  const times = [];
  const began = performance.now();
  async function decide() {
    for (let task; (task = tasks.pop());) {
      const sent = performance.now();
      await api.post(`/v1/tasks/${task.id}/complete`, { decision: 'approved' });
      times.push(performance.now() - sent);
    }
  }
  await Promise.all(Array.from({ length: clients }, decide));
  const perSecond = Math.round(times.length / ((performance.now() - began) / 1000));
  const p95Ms = Math.round(times.sort((a, b) => a - b)[Math.ceil(times.length * 0.95) - 1]);
  return { store, clients, perSecond, p95Ms };
}

const postgres = await startPostgres();
try {
  const load = { pipelines: PIPELINES, clients: CLIENTS, upsets: 12 };
  console.table([await turmoil(postgres, { ...load, spec: 'example:bookshop', builtEvery: 20 })]);
  const rows = [];
  for (const clients of [1, CLIENTS]) {
    rows.push(await speedOf('PostgreSQL', teamEnv(createDatabase(postgres.url)), clients));
    rows.push(await speedOf('SQLite', {}, clients));
  }
  console.table(rows);
  console.log(`Load average over five minutes: ${loadavg()[1].toFixed(1)}`);
} finally {
  await postgres.stop();
}
