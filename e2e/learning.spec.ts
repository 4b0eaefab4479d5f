import { readFileSync } from 'node:fs';
import { expect, expectAccessible, test } from './support/browser.ts';
import { call } from './support/model.ts';

test('lessons, rules, predictions and what is recorded, in the window', async ({ open, page }) => {
  const { button, dialog, items, model, say, select, server } = await open();
  const { api } = server;
  async function review(decision, notes) {
    const config = { manual: true };
    const { id } = await api.post('/v1/pipelines', { name: 'Shop', platform: 'shop', config });
    const skip = { targetStage: 'review', skipValidation: true };
    await api.post(`/v1/pipelines/${id}/stages/advance`, skip);
    const [task] = await api.get(`/v1/tasks?open=true&pipelineId=${id}`);
    await api.post(`/v1/tasks/${task.id}/complete`, { decision, notes });
    await api.delete(`/v1/pipelines/${id}`);
  }

  model.will({
    calls: Array.from('abcde', (name) => call('shell', { command: `ls ${name}` }).calls[0]),
  });
  await say('Look around');
  await expect(items).toHaveCount(5);
  const taskIds = (await api.get('/v1/tasks?open=true')).map(({ id }) => id);
  await api.post('/v1/tasks/bulk', { action: 'approve', taskIds });
  for (const notes of ['Tool names are vague', 'Vague names', 'The names say little']) {
    await review('rejected', notes);
  }
  await page.getByRole('link', { name: 'Insights' }).click();
  await expect(page.getByText('A calibration needs 30 decisions, and has 8.')).toBeVisible();

  const rule = await select('Add a standing rule for shell?');
  await expect(rule).toContainText('It would have made 5 past decisions as you did');
  await button('Approve', rule).click();
  await button('Edit the lesson', await select('Keep a lesson about naming?')).click();
  await dialog.getByLabel('Lesson').fill('Name tools verb_noun.');
  await button('Approve with changes').click();
  const lesson = page.getByRole('group', { name: 'Lesson about naming' });
  await expect(lesson).toContainText('Name tools verb_noun.');

  for (let count = 0; count < 20; count++) await review(count % 7 ? 'approved' : 'rejected');
  await expect(lesson).toContainText('Rejections fell');
  await expect(page.getByRole('img', { name: /^Calibration\. Predicted/ })).toBeVisible();
  await expectAccessible(page);
  await button('Retire').click();
  await expect(lesson).toContainText('Retired');

  await page.getByRole('link', { name: 'Settings' }).click();
  await page.getByRole('tab', { name: 'Privacy' }).click();
  await page.getByRole('switch', { name: 'Record behaviour' }).click();
  await expect.poll(() => api.get('/v1/feedback/recording')).toMatchObject({ behaviour: false });
  const [download] = await Promise.all([page.waitForEvent('download'), button('CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Tool names are vague');
  await button('Erase all feedback').click();
  await button('Erase', dialog).click();
  await expect.poll(() => api.get('/v1/feedback')).toEqual([]);
});
