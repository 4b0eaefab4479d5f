import { expectDoorsShut } from '../support/doors.ts';
import { test } from './support/fixtures.ts';

test('an app finds every door of its sandbox shut', async ({ startDesktop, product, model }) => {
  const { page } = await startDesktop();
  const { url: apiUrl } = await page.evaluate(() => goosefactory.connect());
  await expectDoorsShut({ page, product, model, apiUrl });
});
