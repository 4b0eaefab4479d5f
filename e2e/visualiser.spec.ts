import { expect, test } from './support/browser.ts';
import { CHARTS } from './support/charts.ts';
import { expectSound } from './support/modals.ts';

test('a chat draws every kind of chart, with its table, and says what cannot be drawn', async ({
  open,
  page,
}) => {
  const autovisualiser = { name: 'autovisualiser', type: 'builtin', enabled: true };
  const { log, model, say } = await open({ config: { extensions: { autovisualiser } } });
  const broken = { name: 'render_mermaid', args: { mermaid_code: 'flowchart LR\n  A --> ((' } };
  model.will({ calls: [...CHARTS, broken].map(({ name, args }) => ({ name, args })) });
  // Tall enough for all of them, since an app far from the screen is not loaded.
  await page.setViewportSize({ width: 1440, height: 6000 });
  await say('Show me the numbers');
  await expect(log).toContainText('Done.');
  const frames = page.locator('iframe[title^="Show"], iframe[title^="Render"]');
  await expect(frames).toHaveCount(CHARTS.length + 1);
  const appAt = (at) => frames.nth(at).contentFrame().locator('iframe').contentFrame();
  for (const [at, { shows }] of CHARTS.entries()) {
    await expect(appAt(at).getByRole('img').first()).toContainText(shows);
  }
  await expect(appAt(CHARTS.length).getByRole('alert')).toContainText(/cannot draw this.*line 2/s);

  const line = appAt(0);
  await line.locator('circle').first().hover();
  await expect(line.getByText('Jan: 12,000')).toBeVisible();
  await line.getByRole('radio', { name: 'Table' }).check();
  await expect(line.getByRole('row', { name: 'Mar' }).getByRole('cell')).toHaveText([
    'Mar',
    '13,800',
    '–',
  ]);
  await expectSound(line);
});
