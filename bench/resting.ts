// Usage: resting.ts [idle|turns]. What the app uses when idle, and over 10,000 turns. It needs a display.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { DISPLAY_ENV, ELECTRON } from '../e2e/desktop/support/fixtures.ts';
import { call } from '../e2e/support/model.ts';
import { startRig } from './history/rig.ts';
import { median, printTable, processorSeconds, residentMegabytes } from './lib/measure.ts';

const IDLE_SECONDS = 60;
const TURNS = 10_000;

async function idle(held) {
  const { model, product, server, newChat, say } = await startRig(held);
  model.will(call('shell', { command: 'touch file' }));
  await say(await newChat('approve'), 'Make a file');
  const { id } = await server.api.post('/v1/pipelines', {
    name: 'Shop',
    platform: 'shop',
    config: { manual: true },
  });
  await server.stop();
  const env = { ...DISPLAY_ENV, GOOSEFACTORY_ELECTRON: ELECTRON };
  const { child } = product.start([], env);
  async function share() {
    await sleep(30_000);
    const before = processorSeconds(child.pid);
    await sleep(IDLE_SECONDS * 1000);
    return `${((100 * (processorSeconds(child.pid) - before)) / IDLE_SECONDS).toFixed(2)}%`;
  }
  const rows = [['With the caret in the message box', await share()]];
  await product.run(['link', `goosefactory://pipeline/${id}`], env);
  rows.push(["On a pipeline's page", await share()]);
  printTable(['Every process of the idle app', 'Share of a core'], rows);
}

/** Each turn calls a tool. Half go to one lasting chat, and half to a new chat for every ten. */
async function turns(held) {
  const { api, model, server, newChat, say } = await startRig(held, {
    GOOSE_CONTEXT_LIMIT: '32000',
  });
  model.otherwise = ({ messages }) =>
    messages.at(-1).role === 'tool' ? 'It is empty. '.repeat(20) : call('tree', { path: '.' });
  const socket = held.adopt(new WebSocket(`${api.url}/v1/ws?token=${api.key}`), (each) =>
    each.close(),
  );
  await once(socket, 'open');
  const lasting = await newChat('auto');
  socket.send(JSON.stringify({ type: 'subscribe', channels: ['tasks:*', `chat:${lasting}`] }));
  const samples = [];
  for (let turn = 0, passing; turn < TURNS; turn++) {
    if (turn % 20 === 0) passing = await newChat('auto');
    await say(turn % 2 === 0 ? lasting : passing, `What is in the folder? (${turn})`);
    samples.push(residentMegabytes(server.child.pid));
  }
  printTable(
    ['Turns', "The backend's median memory (MB)"],
    Array.from({ length: TURNS / 1000 }, (_, at) => [
      `to ${(at + 1) * 1000}`,
      median(samples.slice(at * 1000, (at + 1) * 1000)).toFixed(0),
    ]),
  );
}

for (const part of [idle, turns].filter(({ name }) => (process.argv[2] ?? name) === name)) {
  await using held = new AsyncDisposableStack();
  await part(held);
}
