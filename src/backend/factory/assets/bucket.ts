// An S3-compatible bucket for assets' content. It is stored with its asset first, and moved by a job.
import { AppError, invalid, messageOf } from '../../base/errors.ts';
import { shorten } from '../../base/text.ts';
import type { Config } from '../../config/config.ts';
import type { Secrets } from '../../identity/secrets.ts';
import { acquireLease, releaseLease } from '../../store/leases.ts';
import type { Store } from '../../store/store.ts';
import { SYSTEM } from '../../store/system.ts';
import type { Reaction, Transaction } from '../../store/transaction.ts';

export const BLOB_JOB = 'blob.sync';

const TIMEOUT_MS = 120_000;

type Request = (
  method: 'GET' | 'PUT' | 'DELETE',
  checksum: string,
  body?: Uint8Array,
) => Promise<Buffer>;

/** By address. A blob's row names its bucket, so whoever reads one needs nothing but the row. */
const opened = new Map<string, Request>();

export function bucketUrlOf(config: Config): string | undefined {
  const url = config.env.GOOSEFACTORY_S3_URL?.replace(/\/+$/, '') || undefined;
  if (url === undefined || /^https?:\/\/./.test(url)) return url;
  throw invalid('GOOSEFACTORY_S3_URL', "GOOSEFACTORY_S3_URL must be the bucket's http(s) address.");
}

/** Gives what sends each new asset on its way. */
export function openBucket(url: string, config: Config, secrets: Secrets): Reaction {
  opened.set(url, async (method, checksum, body) => {
    const { AwsClient } = await import('aws4fetch');
    const client = new AwsClient({
      accessKeyId: (await secrets.get('GOOSEFACTORY_S3_ACCESS_KEY_ID')) ?? '',
      secretAccessKey: (await secrets.get('GOOSEFACTORY_S3_SECRET_ACCESS_KEY')) ?? '',
      region: config.get('GOOSEFACTORY_S3_REGION') ?? 'us-east-1',
      service: 's3',
      retries: 3,
    });
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await client.fetch(`${url}/sha256/${checksum}`, { method, body, signal });
    const content = Buffer.from(await response.arrayBuffer());
    if (!response.ok)
      throw new Error(`it answered ${response.status} ${shorten(String(content), 300)}`);
    return content;
  });
  return (tx, { entityType, data }) => {
    const { asset } = data as { asset?: { checksumSha256: string } };
    return entityType === 'asset' && asset ? syncBlobLater(tx, asset.checksumSha256) : undefined;
  };
}

export function syncBlobLater(tx: Transaction, checksum: string): Promise<void> {
  return tx.enqueue(BLOB_JOB, checksum);
}

export async function askBucket(url: string, ...request: Parameters<Request>): Promise<Buffer> {
  try {
    const ask = opened.get(url);
    if (!ask) throw new Error('GOOSEFACTORY_S3_URL does not name it on this node');
    return await ask(...request);
  } catch (cause) {
    throw new AppError(
      'SERVICE_UNAVAILABLE',
      `The bucket ${url} cannot be used: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** Makes the bucket agree with the store: moves a new blob there, or deletes one that is gone. */
export async function syncBlob(store: Store, url: string, checksum: string): Promise<void> {
  const lease = await store.write(SYSTEM, (tx) => acquireLease(tx, `blob:${checksum}`));
  if (!lease) throw new Error(`Another job has the blob ${checksum}.`);
  try {
    const blob = await store.db
      .selectFrom('blobs')
      .selectAll()
      .where('checksum', '=', checksum)
      .executeTakeFirst();
    if (!blob) return void (await askBucket(url, 'DELETE', checksum));
    if (blob.bucket === null) await askBucket(url, 'PUT', checksum, blob.content);
    const bucket = blob.bucket ?? url;
    await store.write(SYSTEM, async ({ db }) => {
      await db
        .updateTable('blobs')
        .set({ bucket, content: new Uint8Array() })
        .where('checksum', '=', checksum)
        .execute();
      await db
        .updateTable('assets')
        .set({ storageBucket: bucket })
        .where('checksumSha256', '=', checksum)
        .execute();
    });
  } finally {
    await store.insist(SYSTEM, (tx) => releaseLease(tx, lease));
  }
}
