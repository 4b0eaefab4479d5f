import { expect, test } from 'vitest';
import { startBucket } from '../../../../e2e/support/aws.ts';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { startPipeline, upload } from '../../../../e2e/support/pipelines.ts';

test('an asset moves to the bucket, is read from there, and goes with its pipeline', async () => {
  using bucket = await startBucket();
  const { api, backend } = await startBackend({ env: bucket.env });
  const pipeline = await startPipeline(api, { manual: true });
  const { data } = await upload(api, pipeline.id, 'docs', 'a.md', 'Geese');
  const path = `/v1/assets/${data.id}`;
  await expect
    .poll(async () => (await api.get(path)).storageBucket)
    .toBe(bucket.env.GOOSEFACTORY_S3_URL);
  expect([...bucket.objects.keys()]).toEqual([`/assets/${data.storageKey}`]);
  const [blob] = await backend.store.db.selectFrom('blobs').select('content').execute();
  expect(blob.content).toHaveLength(0);
  expect(await (await api.fetch(`${path}/download`)).text()).toBe('Geese');

  await api.delete(`${pipeline.path}?archive=false`);
  await expect.poll(() => bucket.objects.size).toBe(0);
});
