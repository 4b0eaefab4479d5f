import assert from 'node:assert/strict';
import { call } from '../../e2e/support/model.ts';
import { meanMilliseconds, millisecondsOf } from '../lib/measure.ts';
import { startRig } from './rig.ts';

const CALLS_PER_CHAT = 10;

export async function queueCosts(held, size) {
  const { api, model, newChat, say } = await startRig(held);
  let serial = 0;
  model.otherwise = () => ({
    calls: Array.from(
      { length: CALLS_PER_CHAT },
      () => call('shell', { command: `touch file-${++serial}` }).calls[0],
    ),
  });
  while (serial < size) await say(await newChat('approve'), 'Make some files');
  model.otherwise = 'Done.';
  const firstPage = () => api.get('/v1/tasks?open=true&limit=50');
  const { meta } = await (await api.fetch('/v1/tasks?open=true')).json();
  assert.equal(meta.pagination.total, size);

  return {
    "The queue's first page": () => meanMilliseconds(20, firstPage),
    async 'One decision'() {
      const tasks = await firstPage();
      return meanMilliseconds(CALLS_PER_CHAT, () =>
        api.post(`/v1/tasks/${tasks.shift().id}/complete`, { decision: 'rejected', notes: 'No' }),
      );
    },
  };
}

export async function startUpCost(held, size) {
  const { api, product, server, newChat, say, copyRows } = await startRig(held);
  await say(await newChat(), 'Hello');
  await api.post('/v1/pipelines', { name: 'Shop', platform: 'shop', config: { manual: true } });
  await server.stop();
  const columns = `type, "entityType", "entityId", "actorType", "actorId", "actorName", data,
    "createdAt", "pipelineId", action, audit`;
  copyRows(
    size,
    `insert into events (${columns}) select ${columns} from copies
     join events on seq = 1 + n % (select max(seq) from events)`,
  );

  return {
    async 'Start-up, to the first page of the queue'() {
      let started;
      const time = await millisecondsOf(async () => {
        started = await product.serve();
        await started.api.get('/v1/tasks?open=true');
      });
      await started.stop();
      return time;
    },
  };
}
