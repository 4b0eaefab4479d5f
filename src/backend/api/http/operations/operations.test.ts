import { expect, onTestFinished, test } from 'vitest';
import { openChat, startBackend, startProduct } from '../../../../../e2e/support/backend.ts';
import { manualAtReview } from '../../../../../e2e/support/pipelines.ts';
import { createDatabase, startPostgres, teamEnv } from '../../../../../e2e/support/postgres.ts';

const probe = async (url) => {
  const response = await fetch(url);
  return `${response.status} ${await response.text()}`;
};

test('metrics need a key, and count the queue, the work and the requests by route', async () => {
  const { url, api, apiAs } = await startBackend();
  const scraper = await apiAs('viewer');
  const scrape = async () => (await scraper.fetch('/metrics')).text();
  expect((await fetch(`${url}/metrics`)).status).toBe(401);
  expect(await scrape()).toContain('goosefactory_tasks_open{priority="medium"} 0');

  const { id } = await manualAtReview(api);
  await api.get(`/v1/pipelines/${id}`);
  const text = await scrape();
  expect(text).toContain('goosefactory_tasks_open{priority="medium"} 1');
  expect(text).toContain('goosefactory_pipelines{stage="review",status="active"} 1');
  expect(text).toContain('goosefactory_events_total{type="task.created"} 1');
  expect(text).toContain('goosefactory_workers 1');
  expect(text).toContain('_count{method="GET",route="/v1/pipelines/:pipelineId",status="200"}');
  expect(text).not.toContain(id);
});

test('a node stays alive without its database, and is ready only with it', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.stop);
  const { url } = await startBackend({ env: teamEnv(createDatabase(postgres.url)) });
  expect(await probe(`${url}/readyz`)).toBe('200 ok');
  await postgres.crash();
  expect(await probe(`${url}/readyz`)).toBe('503 the database does not answer');
  expect(await probe(`${url}/healthz`)).toBe('200 ok');
  await postgres.start();
  await expect.poll(() => probe(`${url}/readyz`)).toBe('200 ok');
});

test('a node that is told to stop says so, finishes its turn, and has logged each request', async () => {
  const { model, product } = await startProduct(teamEnv());
  const node = await product.serve();
  const rest = Promise.withResolvers();
  model.will({ chunks: ['First half, ', rest.promise, 'second half.'] });
  const chat = await openChat(node.api, { cwd: product.work });
  await chat.send('Talk');
  await expect.poll(() => model.requests).toHaveLength(1);
  await node.api.fetch('/v1/tasks?search=heron', { headers: { 'x-request-id': 'trace-7' } });

  const stopped = node.stop();
  await expect.poll(() => node.stderr).toContain('Draining');
  expect(await probe(`${node.url}/readyz`)).toBe('503 draining');
  rest.resolve();
  expect(await stopped).toBe(0);
  const stored = await (await product.serve()).api.get(`/v1/chats/${chat.id}/messages`);
  expect(stored.at(-1).parts).toMatchObject([{ text: 'First half, second half.' }]);
  expect(model.requests).toHaveLength(1);

  const lines = node.stderr.trim().split('\n').map(JSON.parse);
  expect(lines).toContainEqual(
    expect.objectContaining({ requestId: 'trace-7', route: '/v1/tasks', status: 200 }),
  );
  expect(node.stderr).not.toContain('heron');
});
