import { appIn } from './support/apps.ts';
import { expect, test } from './support/browser.ts';
import { expectSound, press, radio, showInOtherHost } from './support/modals.ts';
import { call } from './support/model.ts';

test('a review shows in a chat and in another host, and production asks once more', async ({
  open,
  page,
  browser,
}) => {
  await page.clock.install();
  const { button, dialog, log, model, queue, say, select, server } = await open();
  const { api } = server;
  async function gateAt(name, targetStage) {
    const { id } = await api.post('/v1/pipelines', {
      name,
      platform: 'test',
      config: { manual: true },
    });
    const { tasksCreated } = await api.post(`/v1/pipelines/${id}/stages/advance`, {
      targetStage,
      skipValidation: true,
    });
    const decision = async () => (await api.get(`/v1/tasks/${tasksCreated[0].id}`)).decision;
    return { task_id: tasksCreated[0].id, decision };
  }

  await test.step('in the sidecar of a chat', async () => {
    const { task_id, decision } = await gateAt('Harbour', 'staging');
    model.will(call('factory_request_review', { task_id, display: 'sidecar' }));
    await say('Let me review it');
    await expect(page.getByRole('region', { name: 'Sidecar' })).toBeVisible();
    const app = appIn(page, 'Review');
    await radio(app, 'Certain').check();
    await press(app, 'Approve').click();
    await press(app, 'Undo').waitFor();
    await page.clock.fastForward(5000);
    await button('Approve', await select('Approve "Promote Harbour')).click();
    await expect(app.getByRole('status')).toHaveText(
      '"Promote Harbour to production" is approved.',
    );
    expect(await decision()).toBe('approved');
    await expect(log).toContainText('Done.');
  });

  await test.step('in the panel', async () => {
    const { decision } = await gateAt('Quay', 'staging');
    await button('Open in a modal', await select('Promote Quay')).click();
    const app = appIn(page, 'Review modal');
    await radio(app, 'Confident').check();
    await press(app, 'Approve').click();
    await button('Cancel', dialog).click();
    await press(app, 'Approve').click();
    await button('Approve and deploy', dialog).click();
    await button('Undo', queue).waitFor();
    expect(await decision()).toBeNull();
    await page.clock.fastForward(5000);
    await expect.poll(decision).toBe('approved');
  });

  await test.step('by touch, 280 px wide, under the official bridge', async () => {
    const { task_id, decision } = await gateAt('Pier', 'review');
    await using context = await browser.newContext({
      viewport: { width: 280, height: 720 },
      hasTouch: true,
      isMobile: true,
    });
    const phone = await context.newPage();
    await phone.clock.install();
    const answers = [{ action: 'decline' }, { action: 'accept', content: {} }];
    const request = { name: 'factory_request_review', arguments: { task_id } };
    await using host = await showInOtherHost(phone, api, request, () => answers.shift());
    const { app } = host;
    await radio(app.getByRole('radiogroup', { name: 'Naming' }), '9').tap();
    await expectSound(app);
    async function approve() {
      await press(app, 'Approve').tap();
      await press(app, 'Undo').waitFor();
      await phone.clock.fastForward(5000);
    }
    await approve();
    await expect(app.getByRole('alert')).toContainText('did not confirm');
    expect(await decision()).toBeNull();
    await approve();
    await expect.poll(() => phone.evaluate(() => window.told)).toBe('"Review Pier" is approved.');
    const [{ feedback, meta }] = await api.get('/v1/feedback?modalType=report-card');
    expect(feedback.scores).toMatchObject([{ dimension: 'naming', score: 9 }]);
    expect(meta).toMatchObject({ deviceType: 'mobile', viewportSize: { width: 280 } });
  });
});
