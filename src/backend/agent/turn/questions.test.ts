import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { sdkServer } from '../../../../e2e/support/mcp/rig.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';

async function askedBy(tool, ...laterSteps) {
  const { model, newChat, home } = await startBackend();
  home.writeConfig({ extensions: { fixture: sdkServer() } });
  model.will(call(tool), ...laterSteps);
  const chat = await newChat({ mode: 'auto' });
  await chat.send('A private matter');
  return { model, chat, task: await chat.question() };
}

test("an extension's form waits in the queue, and its answer is checked", async () => {
  const { model, chat, task } = await askedBy('ask');
  expect(task.context).toMatchObject({ kind: 'elicitation', summary: 'Which colour?' });
  await expect(chat.answer(task, 'approved')).rejects.toThrow('colour');
  await chat.answer(task, 'approved', { decisionData: { content: { colour: 'teal' } } });
  await chat.idle();
  expect(JSON.parse(model.toolResults()[0])).toEqual({
    action: 'accept',
    content: { colour: 'teal' },
  });
});

test('an extension uses the model only when asked first, and sees nothing of the chat', async () => {
  const { model, chat, task } = await askedBy('sample', 'A goose.');
  expect(task.context.details).toBe('system: Be brief.\n\nuser: Name a bird.');
  expect(model.requests).toHaveLength(1);
  await chat.answer(task, 'approved');
  await chat.idle();
  expect(model.requests[1].messages.map(textOf)).toEqual(['Be brief.', 'Name a bird.']);
  expect(model.toolResults()[0]).toContain('A goose.');
});

test('a refused use of the model sends it nothing', async () => {
  const { model, chat, task } = await askedBy('sample');
  await chat.answer(task, 'rejected');
  await chat.idle();
  expect(model.requests).toHaveLength(2);
  expect(model.toolResults()[0]).toContain('declined');
});
