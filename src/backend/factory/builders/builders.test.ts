import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { textOf } from '../../../../e2e/support/model.ts';
import { startPipeline, startShop } from '../../../../e2e/support/pipelines.ts';

const LONG = { timeout: 180_000 };
const block = (text) => `\`\`\`yaml\n${text}\n\`\`\``;
const renaming = (name) => block(`tools:\n  GET /orders/{id}:\n    name: ${name}`);

/** Answers each builder by the start of its brief, and the routing check with the only tool. */
function script(model, replies) {
  model.otherwise = ({ messages, tools }) => {
    const brief = messages.map(textOf).join('\n');
    const [, steps] = Object.entries(replies).find(([words]) => brief.includes(words)) ?? [];
    if (steps) return steps.length > 1 ? steps.shift() : steps[0];
    const tool = tools?.find((each) => each.function.name.includes('order'));
    return tool ? { calls: [{ name: tool.function.name, args: { id: '1' } }] } : 'Done.';
  };
}

async function toolsDocOf(api, { path }) {
  const [{ id }] = await api.get(`${path}/assets?name=TOOLS.md&latest=true`);
  return (await api.fetch(`/v1/assets/${id}/download`)).text();
}

test(
  'agents describe an API from its pages, name its tools, and rework a rejected build',
  LONG,
  async () => {
    const { api, model } = await startBackend();
    const shop = await startShop();
    shop.documents['/docs/'] =
      '<html><body><h1>Shop</h1><p>GET /orders/:id gives an order.</p></body></html>';
    script(model, {
      'gives an order': [block('not: a description'), block(JSON.stringify(shop.spec))],
      'Call it look_up_order': [renaming('look_up_order')],
      'Improve those that are vague': [renaming('fetch_order')],
    });
    const pipeline = await startPipeline(api, { spec: `${shop.url}/docs/`, useModel: true });
    const review = await pipeline.gate('review');
    expect(await toolsDocOf(api, pipeline)).toContain('fetch_order');

    await pipeline.answer(review, 'rejected', {
      notes: 'The name',
      decisionData: { requestedChanges: ['Call it look_up_order'] },
    });
    await pipeline.gate('review');
    expect(await toolsDocOf(api, pipeline)).toContain('look_up_order');
    expect((await pipeline.read()).chats.map(({ title }) => title)).toEqual([
      'Rework Shop',
      'Improve the tools of Shop',
      'Describe the API of Shop',
    ]);
  },
);

test(
  'a model that strays from tools and tasks is refused three times, and the rules build alone',
  LONG,
  async () => {
    const { api, model } = await startBackend();
    script(model, { 'Improve those that are vague': [block('name: elsewhere')] });
    const pipeline = await startPipeline(api, { spec: (await startShop()).spec, useModel: true });
    await pipeline.gate('review');
    const log = (await api.get(`${pipeline.path}/logs`)).map(({ text }) => text).join('\n');
    expect(log).toContain('The model failed 3 times');
    expect(await toolsDocOf(api, pipeline)).toContain('get_order');
  },
);

test(
  'with no model, a pipeline asks for its description, and for the rework of a rejection',
  LONG,
  async () => {
    const { api } = await startBackend();
    const pipeline = await startPipeline(api, {});
    await pipeline.answer(await pipeline.task(), 'approved', {
      decisionData: { spec: (await startShop()).spec },
    });
    await pipeline.answer(await pipeline.gate('review'), 'rejected', { notes: 'Too terse' });
    expect(await pipeline.task()).toMatchObject({
      type: 'fix_required',
      context: { cause: 'rejected', summary: 'Too terse' },
    });
  },
);
