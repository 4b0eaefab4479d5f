import { on } from 'node:events';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startProduct } from '../../../../e2e/support/backend.ts';
import {
  connectOverHttp,
  pipelineAt,
  startPipeline,
  startShop,
} from '../../../../e2e/support/pipelines.ts';

/** Kills the backend at the first event that shows it at work on that stage. */
async function killIn(server, stage, cause) {
  const socket = new WebSocket(`${server.url.replace('http', 'ws')}/v1/ws?token=${server.api.key}`);
  socket.on('error', () => {});
  socket.on('open', () =>
    socket.send(JSON.stringify({ type: 'subscribe', channels: ['pipeline:*'], since: 0 })),
  );
  await cause?.();
  for await (const [message] of on(socket, 'message')) {
    if (JSON.parse(String(message)).data?.toStage === stage) break;
  }
  await server.stop('SIGKILL');
}

test(
  'killed in each stage in turn, a pipeline ends with one deployment for each approval',
  { timeout: 300_000 },
  async () => {
    const { product } = await startProduct();
    const shop = await startShop();
    let server = await product.serve();
    let pipeline = await startPipeline(server.api, { spec: shop.spec });
    const restart = async () => {
      server = await product.serve();
      pipeline = pipelineAt(server.api, pipeline);
    };
    await server.stop('SIGKILL');
    await restart();
    for (const stage of ['scaffolding', 'building', 'testing', 'review']) {
      await killIn(server, stage);
      await restart();
    }
    for (const [gate, stage] of [
      ['review', 'staging'],
      ['staging', 'production'],
      ['production', 'published'],
    ]) {
      await killIn(server, stage, () => pipeline.pass(gate));
      await restart();
    }
    await pipeline.completed();

    const { history, deployments } = await pipeline.server();
    const approvals = await server.api.get(`/v1/approvals?pipelineId=${pipeline.id}`);
    expect(approvals.map(({ status }) => status)).toEqual(['approved', 'approved', 'approved']);
    expect(history.map(({ target, status, version }) => [target, status, version])).toEqual([
      ['production', 'live', '1'],
      ['staging', 'live', '1'],
    ]);
    expect(new Set(history.map(({ approvalId }) => approvalId)).size).toBe(2);
    const client = await connectOverHttp(deployments.production.url, server.api.key);
    expect((await client.listTools()).tools.length).toBeGreaterThan(0);
  },
);
