// A pipeline's description: where it comes from, and the copy that its builds are made of.
import { resolve } from 'node:path';
import { OVERLAY_ASSET } from '../../../contracts/asset.ts';
import { decode, loadSource } from '../../../generator/source/load.ts';
import type { Source } from '../../../generator/source/load.ts';
import { AppError } from '../../base/errors.ts';
import { expandHome } from '../../config/paths.ts';
import { fetchForUsers } from '../../config/user-urls.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import {
  DESCRIPTION_ASSET,
  latestAsset,
  packAsset,
  putAsset,
  readBlob,
  readLatest,
} from '../assets/records.ts';
import type { Factory } from '../factory.ts';
import { examplePath, sourceOf } from '../pipelines/config.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import type { Description, GeneratorJob } from './job.ts';

async function toSource(
  { store, config }: Factory,
  { id, config: { spec = '' } }: PipelineRow,
): Promise<Source> {
  const source = sourceOf(spec);
  const { home } = config.paths;
  if ('text' in source) return { content: source.text };
  if ('example' in source) return { path: examplePath('openapi.yaml') };
  if ('path' in source) return { path: resolve(home, expandHome(source.path, home)) };
  if ('url' in source) return source;
  const content = await readLatest(store.db, id, source.assetName);
  if (content) return { content };
  throw new AppError('NOT_FOUND', `The pipeline has no asset named ${source.assetName}.`);
}

export async function fetchDescription(factory: Factory, row: PipelineRow): Promise<Description> {
  const { name, text, location } = await loadSource(await toSource(factory, row), {
    fetch: fetchForUsers(factory.config),
  });
  // An address may hold a login, and this is kept where every reader of assets sees it.
  if (location?.protocol.startsWith('http'))
    Object.assign(location, { username: '', password: '' });
  return { name, text, location: location?.href };
}

export function keepDescription(
  pipelineId: string,
  { text, ...metadata }: Description,
): (tx: Transaction) => Promise<unknown> {
  const asset = {
    name: DESCRIPTION_ASSET,
    type: 'config',
    stageName: 'intake',
    metadata,
    ...packAsset(Buffer.from(text)),
  } as const;
  return (tx) => putAsset(tx, pipelineId, asset);
}

export async function keptDescription(
  db: Db,
  pipelineId: string,
  checksum?: string,
): Promise<Description & { checksum: string }> {
  const asset = await latestAsset(db, pipelineId, DESCRIPTION_ASSET);
  if (!asset)
    throw new AppError('CONFLICT', 'It has no description, since intake was skipped. Rebuild it.');
  const { name = DESCRIPTION_ASSET, location } = JSON.parse(asset.metadata) as Partial<Description>;
  const wanted = checksum ?? asset.checksumSha256;
  return { name, location, checksum: wanted, text: decode(name, await readBlob(db, wanted)) };
}

/** By default, the latest. */
export async function keptOverlay(
  db: Db,
  pipelineId: string,
  checksum?: string,
): Promise<string | undefined> {
  const content = checksum
    ? await readBlob(db, checksum)
    : await readLatest(db, pipelineId, OVERLAY_ASSET);
  return content && decode(OVERLAY_ASSET, content);
}

export function jobFor(row: PipelineRow, description: Description, overlay?: string): GeneratorJob {
  const { tools, baseUrl } = row.config;
  return { description, overlay, tools, baseUrl, allowLocalRefs: row.isTrusted === 1 };
}
