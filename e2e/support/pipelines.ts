// A small API on loopback, and a person's steps along a pipeline.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { expect, onTestFinished } from 'vitest';

const SLOW = { timeout: 90_000 };

export function shopDescription(url, { operationId = 'get_order', more = {} } = {}) {
  const order = { type: 'object', properties: { id: { type: 'string' } } };
  const get = {
    operationId,
    summary: 'Get one order by its id',
    parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
    responses: { 200: { description: 'It', content: { 'application/json': { schema: order } } } },
  };
  const info = { title: 'Shop', version: '1' };
  return {
    openapi: '3.0.3',
    info,
    servers: [{ url }],
    paths: { '/orders/{id}': { get }, ...more },
  };
}

/** `shop.documents` has what it serves by path. Any other path is an order. */
export async function startShop() {
  const documents = {};
  const server = createServer((request, response) => {
    const document = documents[request.url];
    const isPage = typeof document === 'string';
    response.writeHead(200, { 'content-type': isPage ? 'text/html' : 'application/json' });
    response.end(
      isPage
        ? document
        : JSON.stringify(document ?? { id: request.url.split('/').pop(), from: 'the-shop' }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, documents, spec: shopDescription(url) };
}

export function pipelineAt(api, { id, slug }) {
  const path = `/v1/pipelines/${id}`;
  const open = () => api.get(`/v1/tasks?open=true&pipelineId=${id}`);
  const pipeline = {
    id,
    slug,
    path,
    open,
    read: () => api.get(path),
    server: () => api.get(`/v1/servers/${slug}`),
    advance: (body = {}) => api.post(`${path}/stages/advance`, body),
    /** The next task that it opens. */
    async task() {
      await expect.poll(open, SLOW).not.toEqual([]);
      return (await open())[0];
    },
    async gate(stageName) {
      const task = await pipeline.task();
      expect(task, JSON.stringify(task.context)).toMatchObject({
        stageName,
        context: { kind: 'gate' },
      });
      return task;
    },
    answer: (task, decision, more) =>
      api.post(`/v1/tasks/${task.id}/complete`, { decision, ...more }),
    async pass(...stages) {
      for (const stage of stages) await pipeline.answer(await pipeline.gate(stage), 'approved');
    },
    completed: () =>
      expect.poll(async () => (await pipeline.read()).status, SLOW).toBe('completed'),
  };
  return pipeline;
}

export async function startPipeline(api, config, facts = {}) {
  const wanted = {
    name: 'Shop',
    platform: 'shop',
    config: { useModel: false, ...config },
    ...facts,
  };
  return pipelineAt(api, await api.post('/v1/pipelines', wanted));
}

export function upload(api, pipelineId, type, name, content) {
  const body = new FormData();
  body.set('pipelineId', pipelineId);
  body.set('type', type);
  body.set('file', new File([content], name));
  return api.fetch('/v1/assets', { method: 'POST', body }).then((reply) => reply.json());
}

/** A pipeline that no worker touches, at its review gate. */
export async function manualAtReview(api, facts) {
  const pipeline = await startPipeline(api, { manual: true }, facts);
  await pipeline.advance({ targetStage: 'review', skipValidation: true });
  return pipeline;
}

export async function connectClient(transport, options) {
  const client = new Client({ name: 'test', version: '1' }, options);
  onTestFinished(() => client.close());
  await client.connect(transport);
  return client;
}

export function connectOverHttp(url, key, options) {
  const requestInit = { headers: { authorization: `Bearer ${key}` } };
  return connectClient(new StreamableHTTPClientTransport(new URL(url), { requestInit }), options);
}
