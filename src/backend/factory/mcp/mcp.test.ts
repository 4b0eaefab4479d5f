import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { describe, expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call } from '../../../../e2e/support/model.ts';
import {
  connectClient,
  connectOverHttp,
  manualAtReview,
} from '../../../../e2e/support/pipelines.ts';
import { COMMAND } from '../../../../e2e/support/product.ts';

const CAN_ASK = { capabilities: { elicitation: { form: {} } } };
const MODERN = { versionNegotiation: { mode: 'auto' } };

async function use(client, name, input = {}) {
  const { content } = await client.callTool({ name: `factory_${name}`, arguments: input });
  return content[0].text;
}

function overStdio({ home }, options, { args = [], env } = {}) {
  const launch = {
    command: COMMAND,
    args: ['mcp', 'factory', ...args],
    env: { ...home.env, ...env },
  };
  return connectClient(new StdioClientTransport(launch), options);
}

const overHttp = ({ url, api }, options) => connectOverHttp(`${url}/mcp`, api.key, options);

describe.each([
  ['HTTP, 2025', overHttp, {}],
  ['HTTP, 2026', overHttp, MODERN],
  ['stdio, 2025', overStdio, {}],
  ['stdio, 2026', overStdio, MODERN],
])('%s', (_name, connect, era) => {
  test("an approval needs the person's yes, and a subscriber hears of it", async () => {
    const backend = await startBackend();
    const pipeline = await manualAtReview(backend.api);
    const { id: task_id } = await pipeline.gate('review');
    const client = await connect(backend, { ...CAN_ASK, ...era });
    const answers = [{ action: 'decline' }, { action: 'accept', content: {} }];
    const questions = [];
    client.setRequestHandler('elicitation/create', ({ params }) => {
      questions.push(params.message);
      return answers.shift();
    });
    const uri = `factory://pipelines/${pipeline.id}/state`;
    const updated = [];
    client.setNotificationHandler(
      'notifications/resources/updated',
      ({ params }) => void updated.push(params.uri),
    );
    await (era === MODERN
      ? client.listen({ resourceSubscriptions: [uri] })
      : client.subscribeResource({ uri }));

    expect(await use(client, 'approve_task', { task_id })).toContain('did not confirm');
    expect((await pipeline.read()).currentStage).toBe('review');
    expect(await use(client, 'approve_task', { task_id, notes: 'Fine' })).toContain(
      'now at staging',
    );
    expect(questions[1]).toMatch(/Shop[^]*Notes: Fine/);
    await expect.poll(() => new Set(updated)).toEqual(new Set([uri]));
    const state = JSON.parse((await client.readResource({ uri })).contents[0].text);
    expect(state).toMatchObject({
      pipeline: { currentStage: 'staging' },
      blockers: [{ blockerType: 'task' }],
    });
  });
});

test('a client that cannot ask leaves the decision to the queue', async () => {
  const backend = await startBackend();
  const pipeline = await manualAtReview(backend.api);
  const gate = await pipeline.gate('review');
  const client = await overHttp(backend);
  expect(await use(client, 'approve_task', { task_id: gate.id })).toContain('waits in the queue');
  expect(await use(client, 'advance_stage', { pipeline_id: pipeline.slug })).toContain(
    'gate waits',
  );
  const skip = { pipeline_id: pipeline.id, skip_validation: true };
  expect(await use(client, 'advance_stage', skip)).toBe(await use(client, 'advance_stage', skip));
  expect((await pipeline.read()).currentStage).toBe('review');

  const confirmation = (await pipeline.open()).find(
    ({ context }) => context.kind === 'confirmation',
  );
  await pipeline.answer(confirmation, 'approved');
  expect((await pipeline.read()).currentStage).toBe('staging');
});

test("under an agent's shell no answer of the client counts, and a host that confirms is not asked", async () => {
  const backend = await startBackend();
  const pipeline = await manualAtReview(backend.api);
  const wanted = { task_id: (await pipeline.gate('review')).id, reason: 'Not yet' };
  const agent = await overStdio(backend, CAN_ASK, { env: { GOOSEFACTORY_AGENT: '1' } });
  agent.setRequestHandler('elicitation/create', () => ({ action: 'accept', content: {} }));
  expect(await use(agent, 'reject_task', wanted)).toContain('Nothing was decided');
  const host = await overStdio(backend, {}, { args: ['--host-confirms'] });
  expect(await use(host, 'reject_task', wanted)).toContain('now at building');
});

test('/mcp acts as its key', async () => {
  const { url, api, apiAs } = await startBackend();
  const { id: task_id } = await (await manualAtReview(api)).gate('review');
  await expect(connectOverHttp(`${url}/mcp`, 'wrong')).rejects.toThrow();
  const agent = await connectOverHttp(`${url}/mcp`, (await apiAs('agent')).key, CAN_ASK);
  expect(await use(agent, 'approve_task', { task_id })).toContain('tasks:approve');
  expect(
    await use(agent, 'create_pipeline', { name: 'a', platform: 'b', spec: 'api.yaml' }),
  ).toContain('local path');
});

test('the reading tools and the prompts tell of what waits', async () => {
  const backend = await startBackend();
  const { id, slug } = await manualAtReview(backend.api);
  const client = await overHttp(backend);
  await use(client, 'assign_priority', {
    entity_type: 'pipeline',
    entity_id: id,
    priority: 'critical',
  });
  expect(await use(client, 'get_pending_tasks', { priority: 'critical' })).toMatch(
    /^1 pending task\./,
  );
  expect(await use(client, 'get_pipeline_status', { include_details: true })).toMatch(
    /review +active/,
  );
  expect(JSON.parse(await use(client, 'get_blockers'))).toMatchObject([{ pipelineId: id }]);
  const found = JSON.parse(await use(client, 'search', { query: 'shop', limit: 3 }));
  expect(found.map(({ type }) => type)).toEqual(['pipeline', 'task', 'audit']);

  const prompts = {
    review_server: { server_name: slug },
    whats_needs_attention: { scope: 'critical-only' },
    deploy_checklist: { pipeline_id: id, target: 'staging' },
    pipeline_retrospective: { pipeline_id: id },
  };
  for (const [name, input] of Object.entries(prompts)) {
    expect((await client.getPrompt({ name, arguments: input })).messages[0].content.text).toContain(
      'Shop',
    );
  }
  await expect(client.getPrompt({ name: 'review_server' })).rejects.toThrow('server_name');
});

test.each(['auto', 'approve'])(
  '"ship it" in a chat in %s mode asks the person once',
  async (mode) => {
    const { api, model, newChat } = await startBackend();
    const pipeline = await manualAtReview(api);
    model.will(call('factory_approve_task', { task_id: (await pipeline.gate('review')).id }));
    const chat = await newChat({ mode });
    await chat.send('Ship it');
    const question = await chat.question();
    expect([question.context.kind, (await pipeline.read()).currentStage]).toEqual([
      'elicitation',
      'review',
    ]);
    await chat.answer(question, 'approved');
    await chat.idle();
    expect((await pipeline.read()).currentStage).toBe('staging');
  },
);
