import { askToRun, callApi, closeWindow, expect, test } from './support/fixtures.ts';

/** Notes what the app hands to the system, which a test cannot look at. */
function watchSystem(app) {
  return app.evaluate(({ app, Notification, Tray }) => {
    globalThis.shown = { notifications: new Set() };
    const watch = (owner, method, note) => {
      const original = owner[method];
      owner[method] = function (...args) {
        note(args[0], this);
        return original.apply(this, args);
      };
    };
    watch(app, 'setBadgeCount', (count) => (shown.badge = count));
    watch(Tray.prototype, 'setToolTip', (text) => (shown.toolTip = text));
    watch(Notification.prototype, 'show', (_, self) => shown.notifications.add(self));
    watch(Notification.prototype, 'close', (_, self) => shown.notifications.delete(self));
  });
}

const counted = (app) => app.evaluate(() => [shown.badge, shown.toolTip]);
const notified = (app) => app.evaluate(() => [...shown.notifications].map(({ body }) => body));

test('the tray and the badge count what waits, wherever it is answered', async ({
  model,
  product,
  startDesktop,
}) => {
  const { app, page } = await startDesktop();
  await watchSystem(app);
  await askToRun(page, model, 'touch one');
  await expect.poll(() => counted(app)).toEqual([1, 'GooseFactory: 1 decision is waiting']);
  await askToRun(page, model, 'touch two');
  await expect.poll(() => counted(app)).toEqual([2, 'GooseFactory: 2 decisions are waiting']);

  for (const { id } of await callApi(page, 'GET', '/v1/tasks')) {
    await product.runJson(['queue', 'reject', id, '--reason', 'Not now']);
  }
  await expect.poll(() => counted(app)).toEqual([0, 'GooseFactory: Nothing is waiting']);
});

test('with no window open, notifications come, go with an answer, and open their task', async ({
  model,
  product,
  startDesktop,
}) => {
  const { app, page } = await startDesktop();
  await watchSystem(app);
  const closed = Promise.withResolvers();
  await askToRun(page, model, 'echo "<b>hello</b>"', closed.promise);
  await askToRun(page, model, 'touch other', closed.promise);
  await closeWindow(app);
  closed.resolve();
  await expect.poll(() => notified(app)).toHaveLength(2);

  const tasks = await product.runJson(['queue', 'list']);
  const other = tasks.find(({ context }) => context.summary === 'touch other');
  await product.runJson(['queue', 'approve', other.id]);
  const text = process.platform === 'linux' ? '&lt;b&gt;hello&lt;/b&gt;' : '<b>hello</b>';
  await expect.poll(() => notified(app)).toEqual([expect.stringContaining(text)]);

  const opening = app.waitForEvent('window');
  await app.evaluate(() => void setImmediate(() => [...shown.notifications][0].emit('click')));
  await expect((await opening).getByRole('main')).toContainText('echo "<b>hello</b>"');
  expect(await notified(app)).toEqual([]);
});
