import { createHmac } from 'node:crypto';
import { expect, expectAccessible, test } from './support/browser.ts';
import { startMailServer, startPushService, startReceiver } from './support/messaging.ts';
import { manualAtReview } from './support/pipelines.ts';
import { ACCOUNT, startSignalDaemon } from './support/signal.ts';

const group = (page, name) => page.getByRole('group', { name });

test('email and push are set up, tested, and carry a task', async ({ open, page, context }) => {
  const { button, dialog, server, sidebar } = await open();
  const mail = await startMailServer();
  const push = await startPushService((await server.api.get('/v1/channels/push-key')).publicKey);
  await sidebar.getByRole('link', { name: 'Channels' }).click();
  await page.getByRole('link', { name: 'Set up Email' }).click();
  await button('Set up', group(page, 'Mail server')).click();
  const { host, port, user, password, from } = mail.settings;
  const typed = { Host: host, Port: port, User: user, Password: password, 'Send from': from };
  for (const [label, value] of Object.entries(typed))
    await dialog.getByLabel(label).fill(String(value));
  await dialog.getByLabel('Encryption').selectOption('none');
  await button('Save').click();

  await page.getByRole('tab', { name: 'Reaching you' }).click();
  await button('Add an address').click();
  await dialog.getByLabel('Address').fill('me@example.test');
  await button('Save').click();
  await button('Test', group(page, 'Email')).click();
  await expect(page.getByText('The test was delivered.')).toBeVisible();
  expect(mail.received[0].text).toContain(`${server.url}/#/channels`);

  // A browser subscribes at its maker's service, which a test must not reach.
  await context.grantPermissions(['notifications']);
  await page.evaluate((subscription) => {
    PushManager.prototype.subscribe = async () => ({ toJSON: () => subscription });
  }, push.subscription);
  const devTools = await context.newCDPSession(page);
  const registered = Promise.withResolvers();
  devTools.on('ServiceWorker.workerRegistrationUpdated', ({ registrations: [first] }) => {
    if (first) registered.resolve(first);
  });
  await devTools.send('ServiceWorker.enable');
  await button('Add this browser').click();
  await expect(group(page, 'Push')).toContainText('1 browser');
  await page.getByLabel('What goes by Email').selectOption('digest');
  await expect(page.getByLabel('What goes by Email')).toHaveValue('digest');

  await manualAtReview(server.api);
  const [task] = await server.api.get('/v1/tasks');
  await expect.poll(() => push.received.length).toBe(1);
  const { registrationId, scopeURL } = await registered.promise;
  const data = JSON.stringify(push.received[0]);
  await devTools.send('ServiceWorker.deliverPushMessage', {
    origin: server.url,
    registrationId,
    data,
  });
  const shown = async (scope) => {
    const registration = await navigator.serviceWorker.getRegistration(scope);
    return (await registration.getNotifications()).map((each) => each.data);
  };
  await expect.poll(() => page.evaluate(shown, scopeURL)).toEqual([`/#/task/${task.id}`]);
  expect(mail.received).toHaveLength(1);

  await page.getByRole('switch', { name: 'Quiet hours' }).click();
  await page.getByLabel('Quiet from').fill('21:30');
  await Promise.all([
    page.waitForResponse((reply) => reply.request().method() === 'PATCH'),
    page.getByLabel('Quiet from').blur(),
  ]);
  await page.reload();
  await expect(page.getByLabel('Quiet from')).toHaveValue('21:30');
  await expectAccessible(page);
  mail.close();
  push.close();
});

test('a webhook is signed with the secret that was shown, and is replayed from its log', async ({
  open,
  page,
}) => {
  const { button, dialog, server } = await open();
  const receiver = await startReceiver();
  await page.goto(`${server.url}/#/channels/webhooks`);
  await button('Add a webhook').click();
  await dialog.getByLabel('Address').fill(receiver.url);
  await dialog.getByLabel('task.completed').check();
  await button('Save').click();
  const secret = await dialog.getByText('whsec_').textContent();
  await button('Done').click();
  await manualAtReview(server.api);
  await expect.poll(() => receiver.received.length).toBe(1);
  await button('Deliveries').click();
  await button('Send again').click();
  await expect.poll(() => receiver.received.length).toBe(2);
  const [first, { body, headers }] = receiver.received;
  expect(headers['webhook-id']).toBe(first.headers['webhook-id']);
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
  const signature = createHmac('sha256', Buffer.from(secret.slice(6), 'base64')).update(signed);
  expect(headers['webhook-signature']).toBe(`v1,${signature.digest('base64')}`);
  await expectAccessible(page);
  receiver.close();
});

test('a Signal sender is paired from the queue, and their chat shows live', async ({
  open,
  page,
}) => {
  const { button, dialog, log, model, select, server } = await open();
  const daemon = await startSignalDaemon();
  await page.goto(`${server.url}/#/channels/signal`);
  await button('Set up').click();
  await dialog.getByLabel("The daemon's address").fill(daemon.setup.url);
  await dialog.getByLabel('Its number').fill(ACCOUNT);
  await button('Connect').click();
  const phone = daemon.phone('+15555550111');
  phone.write('Hello?');
  const item = await select(phone.number);
  await button('Pair', item).click();
  await expect.poll(() => phone.texts().length).toBe(2);

  model.will('High tide is at noon.');
  phone.write('When is high tide?');
  await page.getByRole('link', { name: 'Open the chat' }).click();
  await expect(log).toContainText('High tide is at noon.');
  model.will('Low tide is at six.');
  phone.write('And low tide?');
  await expect(log).toContainText('Low tide is at six.');
  await expect.poll(() => phone.texts().at(-1)).toBe('Low tide is at six.');
  daemon.close();
});
