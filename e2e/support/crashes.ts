// Several processes share one SQLite store, and are killed at random moments of chats, approvals,
// builds and deployments. The seed fixes the victims, the waits and the answers, not the scheduler.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { setTimeout as sleep } from 'node:timers/promises';
import { call, startModel, textOf } from './model.ts';
import { createProduct } from './product.ts';
import { seededRandom } from './random.ts';
import { send } from './turmoil.ts';

const CHATS = 3;
const MESSAGES_PER_CHAT = 10;
/** A stage takes longer than the usual gap between kills, so some gaps last until one ends. */
const LULL_EVERY = 20;
const SPEC = {
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  servers: [{ url: 'http://127.0.0.1:1' }],
  paths: {
    '/orders': {
      get: { operationId: 'list_orders', summary: 'List the orders', responses: { 200: {} } },
    },
  },
};

async function until(what, isSo, withinMs = 180_000) {
  for (const end = Date.now() + withinMs; !(await isSo()); await sleep(50)) {
    assert.ok(Date.now() < end, `Waited in vain until ${await what()}`);
  }
}

function processesIn(folder) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      const [command, env] = ['cmdline', 'environ'].map((name) =>
        readFileSync(`/proc/${pid}/${name}`, 'utf8'),
      );
      return (command + env + readlinkSync(`/proc/${pid}/cwd`)).includes(folder) ? command : [];
    } catch {
      return [];
    }
  });
}

/** Each message has the model append its number to a ledger, which shows every run of the call. */
function scriptWrites(model, ledger) {
  model.keepsRequests = false;
  model.otherwise = ({ messages }) => {
    const last = messages.at(-1);
    const entry = last.role === 'user' && /entry-\d+/.exec(textOf(last))?.[0];
    if (!entry) return { chunks: ['It is ', sleep(60), 'done.'] };
    return call('shell', { command: `sleep 0.05; echo ${entry} >> ${ledger}; sleep 0.1` });
  };
}

function startLoad(product, nodes, random, signal) {
  const load = { messages: [], decisions: [], isWindingDown: false };
  const ask = (...request) => send(random.pick(nodes).api, ...request);
  const pause = () => sleep(20 + random.below(100));
  let entries = 0;
  let pipelines = 0;

  async function talk() {
    for (let chat, said = 0; !load.isWindingDown; await pause()) {
      if (said >= MESSAGES_PER_CHAT) [chat, said] = [undefined, 0];
      chat ??= (await ask('POST', '/v1/chats', { cwd: product.work, mode: 'approve' }))?.data;
      if (!chat || (await ask('GET', `/v1/chats/${chat.id}`))?.data.status !== 'idle') continue;
      const text = `Write entry-${++entries}`;
      const reply = await ask('POST', `/v1/chats/${chat.id}/messages`, { text });
      if (reply?.ok) load.messages.push({ chatId: chat.id, text });
      said++;
    }
  }

  async function decide(name) {
    for (let count = 0; !signal.aborted; await pause()) {
      const task = random.pick((await ask('GET', '/v1/tasks?open=true'))?.data ?? []);
      if (!task) continue;
      const { kind } = task.context;
      // A call that was cut off is never repeated, so a second run of one is always a fault.
      const rejects = kind === 'unknown_outcome' || (kind === 'tool_call' && random.below(4) === 0);
      const answer = { decision: rejects ? 'rejected' : 'approved', notes: `${name} ${++count}` };
      const reply = await ask('POST', `/v1/tasks/${task.id}/complete`, answer);
      if (reply?.ok) load.decisions.push({ id: task.id, ...answer });
    }
  }

  async function build() {
    for (; !load.isWindingDown; await sleep(250)) {
      const all = (await ask('GET', '/v1/pipelines?limit=100'))?.data;
      if (!all?.every(({ status }) => status === 'completed')) continue;
      const wanted = { platform: 'shop', config: { spec: SPEC, useModel: false } };
      await ask('POST', '/v1/pipelines', { name: `Shop ${++pipelines}`, ...wanted });
    }
  }

  load.asking = Promise.all([...Array.from({ length: CHATS }, talk), build()]);
  load.deciding = Promise.all(['first', 'second'].map(decide));
  return load;
}

async function checkNothingLost({ api, rows, load, ledger }) {
  for (const [chatId, sent] of Map.groupBy(load.messages, (message) => message.chatId)) {
    const stored = await api.get(`/v1/chats/${chatId}/messages?limit=200`);
    const texts = stored.flatMap(({ parts }) => parts.map((part) => part.text));
    for (const { text } of sent) {
      assert.equal(texts.filter((each) => each === text).length, 1, `"${text}" is stored once`);
    }
  }
  const tasks = rows('select id, kind, context, decision, "decisionNotes" as notes from tasks');
  const byId = new Map(tasks.map((task) => [task.id, task]));
  for (const { id, decision, notes } of load.decisions) {
    assert.deepEqual([byId.get(id).decision, byId.get(id).notes], [decision, notes]);
  }

  const entriesOf = (kind, decision) =>
    new Set(
      tasks
        .filter((task) => task.kind === kind && task.decision === decision)
        .map(({ context }) => /entry-\d+/.exec(context)[0]),
    );
  const approved = entriesOf('tool_call', 'approved');
  const cutOff = entriesOf('unknown_outcome', 'rejected');
  const lines = readFileSync(ledger, 'utf8').split('\n').filter(Boolean);
  const written = new Set(lines);
  assert.equal(lines.length, written.size, 'no write ran twice');
  assert.deepEqual([...written.difference(approved)], [], 'no write ran unapproved');
  assert.deepEqual([...approved.difference(written).difference(cutOff)], [], 'none was dropped');
  return {
    messages: load.messages.length,
    decisions: load.decisions.length,
    writes: lines.length,
    cutOff: cutOff.size,
    fixes: tasks.filter(({ kind }) => kind === 'fix').length,
  };
}

export async function crashes({ kills, seed, onKill = () => {} }) {
  await using held = new AsyncDisposableStack();
  const model = held.adopt(await startModel(), (each) => each.close());
  const product = createProduct({ ...model.env, DATABASE_URL: undefined });
  held.defer(() => product.close());
  const ledger = join(product.work, 'ledger');
  writeFileSync(ledger, '');
  scriptWrites(model, ledger);

  const nodes = [await product.serve(), await product.serve()];
  const running = [...nodes, product.start(['worker'])];
  const restart = (at) =>
    nodes[at] ? product.serve({ port: nodes[at].port }) : product.start(['worker']);
  /** Opened for each look, so that a process that starts has to recover the store by itself. */
  function rows(query) {
    const path = join(product.env.GOOSEFACTORY_HOME, 'data', 'goosefactory.db');
    using db = new DatabaseSync(path, { readOnly: true, timeout: 10_000 });
    return db.prepare(query).all();
  }
  const stage = () =>
    rows(`select "currentStage" as name from pipelines where status <> 'completed'`)[0]?.name;

  const over = held.adopt(new AbortController(), (controller) => controller.abort());
  const load = startLoad(product, nodes, seededRandom(seed + 1), over.signal);
  held.defer(() => void (load.isWindingDown = true));
  const random = seededRandom(seed);
  const killsByStage = {};

  async function killAndSettle() {
    for (let count = 0; count < kills;) {
      await sleep(random.below(1000));
      const before = stage();
      // One time in ten, all go at once.
      const victims = random.below(10) === 0 ? [0, 1, 2] : [random.below(3)];
      await Promise.all(victims.map((at) => running[at].stop('SIGKILL')));
      for (const at of victims) running[at] = await restart(at);
      killsByStage[before ?? 'none'] = (killsByStage[before ?? 'none'] ?? 0) + 1;
      onKill(++count);
      if (count % LULL_EVERY > 0) continue;
      await until(
        () => `${before} ends`,
        () => stage() !== before,
      );
    }
    load.isWindingDown = true;
    await load.asking;
    const busy = () => rows(`select id from chats where runner is not null`);
    await until(
      () => `all is done: ${stage()} ${JSON.stringify(busy())}`,
      () => !stage() && busy().length === 0,
    );
  }
  await Promise.race([killAndSettle(), load.asking.then(() => load.deciding), load.deciding]);
  over.abort();
  await load.deciding;

  const counts = await checkNothingLost({ api: nodes[0].api, rows, load, ledger });
  await Promise.all(running.map((each) => each.stop('SIGKILL')));
  await until(
    () => `no child is left: ${processesIn(product.root)}`,
    () => processesIn(product.root).length === 0,
    15_000,
  );
  assert.equal(rows('pragma integrity_check')[0].integrity_check, 'ok');
  assert.deepEqual(rows('pragma foreign_key_check'), []);
  assert.deepEqual(model.refusals, []);
  return { kills, ...counts, pipelines: rows('select id from pipelines').length, killsByStage };
}
