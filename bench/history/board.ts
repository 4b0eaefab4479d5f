import { meanMilliseconds } from '../lib/measure.ts';
import { openWindow, startRig } from './rig.ts';

const STAGES = ['scaffolding', 'building', 'testing'];

export async function boardCosts(held, size) {
  const { api, server } = await startRig(held);
  let newest;
  for (let at = 0; at < size; at++) {
    const wanted = { name: `Shop ${at}`, platform: 'shop', config: { manual: true } };
    newest = `/v1/pipelines/${(await api.post('/v1/pipelines', wanted)).id}`;
    const targetStage = STAGES[at % STAGES.length];
    await api.post(`${newest}/stages/advance`, { targetStage, skipValidation: true });
  }
  const { page, goTo, costOfEach } = await openWindow(held, server);
  await goTo('#/board');
  await page.getByRole('link', { name: /^Shop/ }).first().waitFor();
  let version = 0;
  const change = () => api.patch(newest, { name: `Renamed ${++version}`, priority: 'critical' });

  return {
    async 'A board update, in the window'() {
      const cost = await costOfEach(20, change);
      await page.getByText(`Renamed ${version}`, { exact: true }).waitFor();
      return cost;
    },
    'A board update, in the backend': () => meanMilliseconds(20, change),
  };
}
