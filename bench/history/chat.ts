import { setTimeout as sleep } from 'node:timers/promises';
import { millisecondsOf } from '../lib/measure.ts';
import { openWindow, startRig } from './rig.ts';

const FRAMES = 30;
const REPLY =
  'The **total** is off:\n\n- in `cart.ts`\n- in `tax.ts`\n\n```js\nconst sum = 1;\n```';

export async function chatCosts(held, size) {
  const { model, server, newChat, say, copyRows } = await startRig(held, {
    GOOSE_CONTEXT_LIMIT: '1000000',
  });
  const id = await newChat();
  model.will(REPLY);
  await say(id, 'Why is the total off?');
  copyRows(
    size / 2 - 1,
    `insert into messages (id, "chatId", position, role, "createdAt", parts, "searchText")
     select substr(id, 1, 28) || printf('%08d', n), "chatId", position + 2 * n, role, "createdAt",
       parts, "searchText" from copies, messages`,
  );
  const { page, goTo, costOfEach } = await openWindow(held, server);
  const lastReply = page.locator('[role=log] .hljs-keyword').last();

  return {
    async 'Opening a chat'() {
      await goTo('#/extensions');
      await lastReply.waitFor({ state: 'detached' });
      await page.reload();
      await sleep(500);
      return millisecondsOf(() =>
        page.evaluate(async (hash) => {
          location.hash = hash;
          while (!document.querySelector('[role=log] li')) await new Promise(requestAnimationFrame);
        }, `#/chat/${id}`),
      );
    },
    async 'A keystroke'() {
      await page.getByRole('textbox', { name: 'Message', exact: true }).fill('');
      return costOfEach(30, () => page.keyboard.press('a'));
    },
    async 'A streamed frame'() {
      const gates = Array.from({ length: FRAMES + 1 }, () => Promise.withResolvers());
      const mark = `Reply ${performance.now()}`;
      model.will({ chunks: [mark, ...gates.flatMap(({ promise }) => [promise, ' and a word'])] });
      await server.api.post(`/v1/chats/${id}/messages`, { text: 'Go on' });
      await page.getByText(mark).waitFor();
      const cost = await costOfEach(FRAMES, (at) => gates[at].resolve());
      gates[FRAMES].resolve();
      while ((await server.api.get(`/v1/chats/${id}`)).status !== 'idle') await sleep(20);
      return cost;
    },
  };
}
