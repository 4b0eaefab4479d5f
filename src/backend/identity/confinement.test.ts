import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chatAt } from '../../../e2e/support/backend.ts';
import { call } from '../../../e2e/support/model.ts';
import { startTeam } from '../../../e2e/support/team.ts';

const refused = (promise) => expect(promise).rejects.toMatchObject({ status: 403 });

test('an operator runs no command and opens no path, until an admin grants it and no longer', async () => {
  const team = await startTeam();
  const { work } = team.home;
  const { id, api, newChat } = await team.join('operator');
  const grant = (hasShell) => team.api.patch(`/v1/people/${id}`, { hasShell });
  const mark = join(work, 'ran');
  const touch = call('shell', { command: `touch ${mark}` });
  const outside = join(work, 'outside.yaml');
  writeFileSync(outside, 'title: Outside\ndescription: Outside\nprompt: Hello');

  const chat = await newChat({ cwd: work, mode: 'auto' });
  await api.patch(chat.path, { cwd: work });
  expect((await chat.read()).cwd).not.toBe(work);
  team.model.will(touch, { text: 'Done' });
  await chat.say('Run it');
  const direct = api.post(`${chat.path}/tool-calls`, {
    toolId: 'read',
    arguments: { path: outside },
  });
  await expect(direct).rejects.toMatchObject({ status: 404 });
  const tools = await api.get(`/v1/tools?cwd=${work}`);
  expect(tools.map(({ extension }) => extension)).toContain('factory');
  expect(tools.map(({ extension }) => extension)).not.toContain('developer');
  expect(await api.get(`/v1/paths?cwd=${work}&search=outside`)).toEqual([]);

  async function startRecipe(fields, params) {
    const text = JSON.stringify({ title: 'R', description: 'R', prompt: 'Go', ...fields });
    const { path: name } = await team.api.post('/v1/recipes', { text });
    const request = { recipe: { name }, params, cwd: work };
    const { fingerprint } = await api.post('/v1/recipes/preview', request);
    return chatAt(api, (await api.post('/v1/recipes/start', { ...request, fingerprint })).id);
  }
  team.model.will({ text: 'Done' });
  const bringing = await startRecipe({
    extensions: [{ type: 'stdio', name: 'own', cmd: 'touch', args: [mark] }],
  });
  await bringing.idle();
  expect((await bringing.transcript()).join()).toContain('an admin can grant');
  const file = { key: 'f', input_type: 'file', requirement: 'required', description: 'F' };
  const pipeline = (config) => api.post('/v1/pipelines', { name: 'P', platform: 'p', config });
  const addExtension = () =>
    api.post('/v1/extensions', { type: 'stdio', name: 'own', commandLine: 'true' });
  const schedule = { id: 's', cron: '0 0 1 1 *', recipe: { name: outside } };
  for (const attempt of [
    () =>
      startRecipe({
        retry: { max_retries: 1, checks: [{ type: 'shell', command: `touch ${mark}` }] },
      }),
    () => startRecipe({ prompt: '{{ f }}', parameters: [file] }, { f: outside }),
    () => startRecipe({ sub_recipes: [{ name: 'outside', path: outside }] }),
    () => api.get(`/v1/recipes/text?path=${outside}`),
    () => api.post('/v1/recipes/preview', { recipe: { name: outside.replace('.yaml', '') } }),
    () => api.post('/v1/schedules', schedule),
    () => api.patch(chat.path, { verify: outside }),
    () => api.get(`/v1/folders?path=${work}`),
    () => api.get('/v1/imports'),
    () => pipeline({ spec: outside }),
    () => pipeline({ existing: `touch ${mark}` }),
    () => pipeline({ manual: true, deployCommand: `touch ${mark}` }),
    addExtension,
  ])
    await refused(attempt());
  expect(existsSync(mark)).toBe(false);

  await grant(true);
  await team.api.delete(`/v1/extensions/${(await addExtension()).key}`);
  await api.patch(chat.path, { cwd: work });
  team.model.will(touch, { text: 'Done' });
  await chat.say('Run it');
  expect(existsSync(mark)).toBe(true);

  const { fingerprint } = await api.post('/v1/recipes/preview', schedule);
  await api.post('/v1/schedules', { ...schedule, fingerprint });
  await api.patch(chat.path, { mode: 'approve' });
  team.model.will(touch);
  await chat.send('Again');
  const task = await chat.question();
  await grant(false);
  expect((await api.get(`/v1/tasks/${task.id}`)).status).toBe('expired');
  expect((await chat.read()).cwd).not.toBe(work);
  expect(await api.get('/v1/schedules')).toMatchObject([{ paused: true }]);
});
