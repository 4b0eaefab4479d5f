import { expect, expectAccessible, test } from './support/browser.ts';
import { call } from './support/model.ts';
import { FILESYSTEM_SERVER } from './support/product.ts';

test('"ship it" in a chat moves a pipeline once the person confirms', async ({ open }) => {
  const { button, log, model, say, select, server } = await open();
  const { api } = server;
  const wanted = { name: 'Harbour', platform: 'test', config: { manual: true } };
  const path = `/v1/pipelines/${(await api.post('/v1/pipelines', wanted)).id}`;
  const skip = { targetStage: 'review', skipValidation: true };
  const [gate] = (await api.post(`${path}/stages/advance`, skip)).tasksCreated;
  model.will(call('factory_approve_task', { task_id: gate.id }));
  await say('Ship it');
  await button('Approve', await select('Approve "Review Harbour"?')).click();
  await expect(log).toContainText('Done.');
  expect((await api.get(path)).currentStage).toBe('staging');
});

test('an audit is graded, takes secrets, and can be paused and run again', async ({
  open,
  page,
}) => {
  const { button, dialog, server, sidebar } = await open();
  const config = { existing: { command: process.execPath, args: [FILESYSTEM_SERVER, '.'] } };
  const { id } = await server.api.post('/v1/pipelines', {
    name: 'Files',
    platform: 'test',
    config,
  });
  await sidebar.getByRole('link', { name: 'Board' }).click();
  await page.getByRole('main').getByRole('link', { name: 'Files' }).click();
  await expect(page.getByRole('main').getByText('Grade A', { exact: true })).toBeVisible();

  await page.getByRole('tab', { name: 'Secrets' }).click();
  await button('Add a variable').click();
  await dialog.getByLabel('Name').fill('FILES_TOKEN');
  await dialog.getByLabel('Value').fill('not-to-be-shown');
  await page.keyboard.press('Enter');
  await expect(button('Replace FILES_TOKEN')).toBeVisible();
  await expectAccessible(page);

  await button('Pipeline actions').click();
  await page.getByRole('menuitem', { name: 'Pause' }).click();
  await button('Resume').click();
  await button('Audit again').click();
  const statuses = async () =>
    (await server.api.get(`/v1/pipelines/${id}`)).tasks.map(({ status }) => status);
  await expect.poll(statuses).toEqual(['pending', 'expired']);
});
