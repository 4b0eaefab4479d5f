// Usage: agent.ts [ROUNDS]. The agent's own cost beside Goose's, over ACP, with a model and a tool
// that answer at once.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { call, startModel, textOf } from '../e2e/support/model.ts';
import { COMMAND, createHome } from '../e2e/support/product.ts';
import { median, millisecondsOf, peakMegabytes, printTable } from './lib/measure.ts';
import { installPeer, leaveNetwork } from './lib/peers.ts';
import { startRpc } from './lib/rpc.ts';

const GOOSE_VERSION = '1.52.0';
const ROUNDS = Number(process.argv[2] ?? 5);
const STEPS = 200;
const CHUNKS = Array.from({ length: 5000 }, (_, index) => `piece${index} `);

function echoServer(moreTools = 0) {
  const args = [join(import.meta.dirname, 'lib', 'echo-server.mjs'), String(moreTools)];
  return { name: 'bench', command: process.execPath, args, env: [] };
}

async function launch(command, { work: cwd, env }) {
  const said = [];
  const rpc = startRpc([...command, 'acp'], { cwd, env }, (_method, { update }) => {
    if (update?.sessionUpdate === 'agent_message_chunk') said.push(update.content.text);
  });
  await rpc.request('initialize', { protocolVersion: 1, clientCapabilities: {} });
  return {
    ...rpc,
    said: () => said.join(''),
    open: async (server) =>
      (await rpc.request('session/new', { cwd, mcpServers: [server] })).sessionId,
    load: (sessionId, server) =>
      rpc.request('session/load', { sessionId, cwd, mcpServers: [server] }),
    say: (sessionId, text) =>
      rpc.request('session/prompt', { sessionId, prompt: [{ type: 'text', text }] }),
  };
}

function scriptToolLoop(model) {
  const progress = { steps: 0 };
  model.otherwise = ({ messages }) => {
    const { steps } = progress;
    const hasResult = messages.slice(-3).some((message) => textOf(message).includes(`#${steps};`));
    if (steps === STEPS || (steps > 0 && !hasResult)) return 'Done.';
    return call('echo', { text: `#${++progress.steps}; ${'word '.repeat(100)}` });
  };
  return progress;
}

async function measure(command, model, home) {
  const figures = {};
  // The first launch makes the database.
  await (await launch(command, home)).stop();

  let agent;
  let session;
  figures['Launch to first reply (ms)'] = await millisecondsOf(async () => {
    agent = await launch(command, home);
    session = await agent.open(echoServer());
    await agent.say(session, 'Hello');
  });

  const progress = scriptToolLoop(model);
  figures['A 200-step tool loop (ms)'] = await millisecondsOf(() => agent.say(session, 'Loop'));
  assert.equal(progress.steps, STEPS);

  model.otherwise = { chunks: CHUNKS };
  figures['Streaming 5,000 chunks (ms)'] = await millisecondsOf(() => agent.say(session, 'Talk'));
  assert.ok(agent.said().endsWith(CHUNKS.join('')));
  figures['Peak memory, helpers included (MB)'] = peakMegabytes(agent.pid, /echo-server/);
  await agent.stop();

  agent = await launch(command, home);
  figures['Reopening that chat (ms)'] = await millisecondsOf(() =>
    agent.load(session, echoServer()),
  );
  assert.ok(agent.said().includes(CHUNKS.at(-1)));

  model.otherwise = (request) => {
    figures['Request size with 100 tools (KB)'] = JSON.stringify(request).length / 1024;
    return 'Done.';
  };
  await agent.say(await agent.open(echoServer(99)), 'Hello');
  await agent.stop();
  assert.deepEqual(model.refusals, []);
  return figures;
}

async function round(command) {
  const model = await startModel();
  model.keepsRequests = false;
  model.isAside = ({ tools }) => !tools?.length;
  const settings = { GOOSE_MODE: 'auto', GOOSE_CONTEXT_LIMIT: '1000000', GOOSE_TELEMETRY_OFF: '1' };
  const home = createHome({ ...model.env, ...settings });
  try {
    return await measure(command, model, home);
  } finally {
    model.close();
    home.remove();
  }
}

const goose = join(installPeer('@aaif/goose-binary-linux-x64', GOOSE_VERSION), 'bin', 'goose');
leaveNetwork();

const floor = [process.execPath, '--no-warnings', join(import.meta.dirname, 'lib', 'floor.mjs')];
const subjects = [[COMMAND], [goose], floor].map((command) => ({ command, rounds: [] }));
for (let index = 0; index < ROUNDS; index++) {
  for (const { command, rounds } of subjects) rounds.push(await round(command));
}
printTable(
  [`Median of ${ROUNDS}`, 'GooseFactory', `Goose ${GOOSE_VERSION}`, 'Ratio', 'Floor'],
  Object.keys(subjects[0].rounds[0]).map((name) => {
    const [own, peer, least] = subjects.map(({ rounds }) =>
      median(rounds.map((each) => each[name])),
    );
    return [
      name,
      own.toFixed(0),
      peer.toFixed(0),
      (own / peer).toFixed(2),
      (least / peer).toFixed(2),
    ];
  }),
);
