// Each release's store still opens, and its API still holds. `make-release.ts` writes the fixtures.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { startProduct } from '../../e2e/support/backend.ts';
import { breaksBetween } from '../../e2e/support/compatibility.ts';
import { pipelineAt } from '../../e2e/support/pipelines.ts';
import { REPOSITORY } from '../../e2e/support/product.ts';

const FOLDER = join(REPOSITORY, 'e2e/fixtures/releases');
/** These move with the clock, since an open task falls overdue. */
const TIMED = /^(sla[A-Z]\w+|hasSla\w+|escalat\w+|updatedAt|\w+Seconds|status|assigneeId)$/;
const readApi = () => JSON.parse(readFileSync(join(REPOSITORY, 'openapi.json'), 'utf8'));
const byId = (first, second) => first.id.localeCompare(second.id);

describe.each(readdirSync(FOLDER))('%s', (name) => {
  const files = unzipSync(readFileSync(join(FOLDER, name)));

  test('its store shows all that it did, and its waiting chat and pipeline go on', async () => {
    const { product, model } = await startProduct({ DATABASE_URL: undefined });
    for (const [path, bytes] of Object.entries(files)) {
      const target = join(product.env.GOOSEFACTORY_HOME, path);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, bytes, { mode: 0o600 });
    }
    const { api } = await product.serve();
    const untimed = (key, value) => (TIMED.test(key) ? undefined : value);
    const { '/v1/tasks': tasks, ...shown } = JSON.parse(strFromU8(files['shown.json']), untimed);
    for (const [path, data] of Object.entries(shown)) {
      expect(await api.get(path), path).toMatchObject(data);
    }
    expect((await api.get('/v1/tasks')).toSorted(byId)).toMatchObject(tasks.toSorted(byId));
    expect((await api.get('/v1/settings')).maxTurns).toBe(77);

    const open = await api.get('/v1/tasks?open=true');
    for (const { id } of open) await api.post(`/v1/tasks/${id}/complete`, { decision: 'approved' });
    await expect.poll(() => model.requests.length).toBe(1);
    expect(JSON.stringify(model.requests)).toContain('High tide at noon');
    expect(model.toolResults()).toEqual([
      expect.stringContaining('first'),
      expect.stringContaining('second'),
    ]);
    await pipelineAt(api, (await api.get('/v1/pipelines'))[0]).gate('staging');
  }, 120_000);

  test('a program written against its API still works', () => {
    expect(breaksBetween(JSON.parse(strFromU8(files['openapi.json'])), readApi())).toEqual([]);
  });
});

test.each([
  ['get /v1/tasks is gone', (api) => delete api.paths['/v1/tasks']],
  ['.title is gone', (api) => delete api.components.schemas.Task.properties.title],
  ['.notes is required now', (api) => api.components.schemas.Answer.required.push('notes')],
  ['.decision has lost a value', (api) => api.components.schemas.TaskDecision.enum.pop()],
  [
    '.text has a tighter maxLength',
    (api) => api.components.schemas.NewMessage.properties.text.maxLength--,
  ],
])('the comparison finds that %s', (fault, spoil) => {
  const spoilt = readApi();
  spoil(spoilt);
  expect(breaksBetween(readApi(), spoilt)).toContainEqual(expect.stringContaining(fault));
});
