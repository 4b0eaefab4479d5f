// Usage: history.ts [PART...]. What each thing costs at the usual size and at ten times it.
import { boardCosts } from './history/board.ts';
import { chatCosts } from './history/chat.ts';
import { queueCosts, startUpCost } from './history/store.ts';
import { median, printTable } from './lib/measure.ts';

const ROUNDS = 7;
const PARTS = {
  chat: { prepare: chatCosts, sizes: [500, 5000], unit: 'messages' },
  queue: { prepare: queueCosts, sizes: [1000, 10_000], unit: 'open tasks' },
  start: { prepare: startUpCost, sizes: [100_000, 1_000_000], unit: 'events' },
  board: { prepare: boardCosts, sizes: [100, 1000], unit: 'pipelines' },
};

const rows = [];
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const { prepare, sizes, unit } = PARTS[part];
  await using held = new AsyncDisposableStack();
  const subjects = [await prepare(held, sizes[0]), await prepare(held, sizes[1])];
  for (const name of Object.keys(subjects[0])) {
    const times = [[], []];
    // In turns, so that both meet the same machine. The first round only warms up.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const at of [0, 1]) times[at].push(await subjects[at][name]());
    }
    const [usual, tenfold] = times.map((each) => median(each.slice(1)));
    const size = `${sizes[0].toLocaleString('en')} ${unit}`;
    rows.push([name, size, usual.toFixed(1), tenfold.toFixed(1), (tenfold / usual).toFixed(2)]);
  }
}
printTable(['Work', 'Usual size', 'Usual (ms)', 'Ten times (ms)', 'Ratio'], rows);
