import { once } from 'node:events';
import { createServer } from 'node:http';
import { EVERYTHING, expect, expectAccessible, test } from './support/browser.ts';
import { MODEL_KEY } from './support/model.ts';

test('a key is tested before it is saved, and never comes back', async ({ open, page }) => {
  const { button, dialog, log, model, say } = await open({ env: () => ({}) });
  await say('Anyone there?');
  await log.getByRole('link', { name: 'Set up a model' }).click();
  await button('OpenAI').click();
  await dialog.getByLabel('API key').fill('sk-wrong-0123456789');
  await dialog.getByLabel('Host', { exact: true }).fill(model.url);
  await button('Test the connection').click();
  await expect(dialog.getByRole('alert')).toContainText('Incorrect API key');

  const replies = [];
  page.on('response', (response) => replies.push(response.text().catch(() => '')));
  await dialog.getByLabel('API key').fill(MODEL_KEY);
  await button('Test the connection').click();
  await dialog.getByLabel('Model').selectOption('scripted-mini');
  await expectAccessible(page);
  await button('Use this model').click();
  await expect(page.getByText('The key is in a file that only you can read')).toBeVisible();

  await page.goBack();
  await button('Try again', log).click();
  await expect(log).toContainText('Done.');
  expect(model.requests[0].model).toBe('scripted-mini');
  expect((await Promise.all(replies)).join()).not.toContain(MODEL_KEY);
});

test('a key in the environment and a running Ollama are offered', async ({ open, page }) => {
  const ollama = createServer((request, response) => {
    response.writeHead(request.url === '/api/tags' ? 200 : 404);
    response.end(JSON.stringify({ models: [{ name: 'qwen3:8b' }] }));
  }).unref();
  await once(ollama.listen(0, '127.0.0.1'), 'listening');
  const OLLAMA_HOST = `127.0.0.1:${ollama.address().port}`;
  const { button } = await open({
    env: (model) => ({ OPENAI_HOST: model.url, OPENAI_API_KEY: MODEL_KEY, OLLAMA_HOST }),
  });
  await expect(page.getByText('Found OPENAI_API_KEY in the environment')).toBeVisible();
  await expect(page.getByText('Running, with 1 model')).toBeVisible();
  await expectAccessible(page);
  await button('Use Ollama').click();
  await button('Use this model').click();
  await expect(button('Model: qwen3:8b')).toBeVisible();
  ollama.close();
});

test('with no model, /tool calls a tool and /prompt fills the message', async ({ open, page }) => {
  const config = { extensions: { everything: EVERYTHING } };
  const { box, button, card, dialog, say } = await open({ env: () => ({}), config });
  await say('/tool get-sum');
  await expect(dialog.getByRole('option', { selected: true })).toContainText('get-sum');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await dialog.getByLabel('a', { exact: true }).fill('forty');
  await dialog.getByLabel('b', { exact: true }).fill('2');
  await button('Run').click();
  await expect(dialog).toContainText('Enter a number.');
  await dialog.getByLabel('a', { exact: true }).fill('40');
  await button('Run').click();
  await expect(card('everything__get-sum')).toContainText('42');

  await say('/prompt args');
  await dialog.getByRole('option').click();
  await dialog.getByLabel('city').fill('Lisbon');
  await button('Put in the message').click();
  await expect(box).toHaveValue(/Lisbon/);
});
