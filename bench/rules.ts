// Replays tool calls through the real queue against a simulated reviewer, who accepts every rule.
// Usage: node bench/rules.ts [SEED...]
import { createHome } from '../e2e/support/product.ts';
import { readChatRow } from '../src/backend/agent/chats/chat-records.ts';
import { insertChat } from '../src/backend/agent/chats/chats.ts';
import { appendEntry } from '../src/backend/agent/chats/journal.ts';
import { recordCall } from '../src/backend/agent/turn/planning.ts';
import { openBackend } from '../src/backend/backend.ts';
import { answerTask } from '../src/backend/decisions/answering.ts';
import { localOwner } from '../src/backend/identity/users.ts';
import { newId } from '../src/backend/store/ids.ts';
import { ANNOTATIONS, approves, callStream, FOLDER } from './lib/reviewer.ts';

const CALLS = 1000;
const TARGET = 0.7;
const SEEDS = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 2, 3, 4, 5];

async function replay(seed) {
  const home = createHome();
  await using held = new AsyncDisposableStack();
  held.defer(() => home.remove());
  const backend = held.use(await openBackend(home.env));
  const { store, permissions } = backend;
  const owner = await localOwner(store);
  const chat = await store.write(owner, async (tx) => {
    const settings = { title: 'Shop', cwd: FOLDER, mode: 'approve', origin: 'app' };
    return readChatRow(tx.db, await insertChat(tx, settings));
  });
  const openTask = () =>
    store.db.selectFrom('tasks').select(['id', 'kind']).where('open', '=', 1).executeTakeFirst();

  const counts = { seed, rejectable: 0, asked: 0, proposals: 0, wronglyApproved: 0 };
  for (const call of callStream(seed, CALLS)) {
    const { toolId: id, input } = call;
    const tool = { id, name: id, description: '', inputSchema: {}, annotations: ANNOTATIONS[id] };
    const verdict = await permissions.judge(store.db, chat, tool, input);
    await store.write(owner, async (tx) => {
      const part = { type: 'tool_call', callId: newId() };
      const messageId = await appendEntry(tx, chat.id, { role: 'assistant', parts: [part] });
      await recordCall(tx, chat, messageId, { part, tool, input, verdict });
    });
    if (!approves(call)) counts.rejectable++;
    if (!approves(call) && verdict.action === 'run') counts.wronglyApproved++;
    for (let task; (task = await openTask());) {
      const isCall = task.kind === 'tool_call';
      counts[isCall ? 'asked' : 'proposals']++;
      const decision = isCall && !approves(call) ? 'rejected' : 'approved';
      await answerTask(backend, owner, task.id, { decision });
    }
  }
  return { ...counts, cut: Number((1 - (counts.asked + counts.proposals) / CALLS).toFixed(3)) };
}

const rows = [];
for (const seed of SEEDS) rows.push(await replay(seed));
console.table(rows);
if (rows.some(({ cut, wronglyApproved }) => cut < TARGET || wronglyApproved)) process.exitCode = 1;
