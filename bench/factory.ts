// Takes real descriptions to Review through the built backend, and audits two servers from npm.
// Usage: node bench/factory.ts
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProduct, FILESYSTEM_SERVER, REPOSITORY } from '../e2e/support/product.ts';
import { installCorpus } from './lib/corpus.ts';
import { leaveNetwork } from './lib/peers.ts';

const DESCRIPTIONS = [
  'github.com/api.github.com.json',
  'stripe.com.json',
  'slack.com.json',
  'spotify.com.json',
  'asana.com.json',
];
const EVERYTHING_SERVER = join(
  REPOSITORY,
  'node_modules/@modelcontextprotocol/server-everything/dist/index.js',
);

const { folder } = installCorpus();
leaveNetwork();
const product = createProduct({ GOOSEFACTORY_BROWSER: '' });

async function toReview(api, name, config) {
  const began = performance.now();
  const { id } = await api.post('/v1/pipelines', { name, platform: 'bench', config });
  let pipeline;
  do {
    await sleep(100);
    pipeline = await api.get(`/v1/pipelines/${id}`);
  } while (pipeline.progress.pendingTaskCount === 0 && pipeline.status === 'active');
  const seconds = Number(((performance.now() - began) / 1000).toFixed(1));
  const { currentStage: stage, progress, tasks } = pipeline;
  if (stage !== 'review') process.exitCode = 1;
  for (const { testName, error } of tasks.at(-1)?.context.testResults?.failureDetails ?? [])
    console.error(`${name}: ${testName}: ${error}`);
  return { name, stage, seconds, ...progress.testResults, grade: progress.grade ?? '' };
}

try {
  const { api } = await product.serve();
  const audit = (...args) => ({ existing: { command: process.execPath, args } });
  const configs = [
    ['example', { spec: 'example:bookshop' }],
    ...DESCRIPTIONS.map((name) => [name.split('.')[0], { spec: join(folder, name) }]),
    ['server-filesystem', audit(FILESYSTEM_SERVER, product.work)],
    ['server-everything', audit(EVERYTHING_SERVER)],
  ];
  const rows = [];
  for (const [name, config] of configs) rows.push(await toReview(api, name, config));
  console.table(rows);
  console.log(`Load average over five minutes: ${loadavg()[1].toFixed(1)}`);
} finally {
  await product.close();
}
