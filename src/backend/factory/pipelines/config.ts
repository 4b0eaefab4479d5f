// What a pipeline's config may name, and how its description is kept.
import { join, resolve } from 'node:path';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { MAX_ASSET_BYTES } from '../../../contracts/asset.ts';
import type { NewPipeline, PipelineConfig } from '../../../contracts/pipeline.ts';
import { invalid } from '../../base/errors.ts';
import { productRoot } from '../../base/product.ts';
import { expandHome } from '../../config/paths.ts';
import type { Paths } from '../../config/paths.ts';
import { requireTrustWithServer } from '../../identity/confinement.ts';
import type { Transaction } from '../../store/transaction.ts';
import { packAsset, putAsset } from '../assets/records.ts';

/** A config goes into every list and event, so a longer description becomes an asset. */
const MAX_INLINE_CHARS = 16_000;
const MAX_CONFIG_CHARS = 100_000;
const GIVEN_DESCRIPTION = 'given-description';
const ASSET_PREFIX = 'asset:';
/** The bundled example's description. */
export const EXAMPLE_SPEC = 'example:bookshop';
export const EXAMPLE_PIPELINE: NewPipeline = {
  name: 'Bookshop',
  platform: 'example',
  config: { spec: EXAMPLE_SPEC },
};

export type SpecSource =
  { text: string } | { url: string } | { path: string } | { assetName: string } | { example: true };

export function sourceOf(spec: NonNullable<PipelineConfig['spec']>): SpecSource {
  if (typeof spec !== 'string') return { text: JSON.stringify(spec, null, 2) };
  const line = spec.trim();
  if (line === EXAMPLE_SPEC) return { example: true };
  if (/^https?:\/\/\S+$/i.test(line)) return { url: line };
  if (/[\n{]|^[[<]/.test(line)) return { text: spec };
  return line.startsWith(ASSET_PREFIX)
    ? { assetName: line.slice(ASSET_PREFIX.length) }
    : { path: line };
}

/** Makes a path absolute, since the worker that reads it runs in another folder. */
export function specFrom(
  spec: string | JsonObject,
  cwd: string,
  { home }: Paths,
): string | JsonObject {
  const source = sourceOf(spec);
  return 'path' in source ? resolve(cwd, expandHome(source.path, home)) : spec;
}

export function existingUrl({ existing }: PipelineConfig): string | undefined {
  const named = typeof existing === 'object' ? !('command' in existing) && existing.url : existing;
  return typeof named === 'string' && /^https?:\/\/\S+$/i.test(named) ? named : undefined;
}

/** `given` holds only the keys that the actor sets. */
export function requireRightTo(actor: Actor, given: PipelineConfig): void {
  if (given.spec && 'path' in sourceOf(given.spec))
    requireTrustWithServer(actor, 'name a local path');
  const namesCommand =
    given.deployCommand || given.publishCommand || (given.existing && !existingUrl(given));
  if (namesCommand) requireTrustWithServer(actor, 'name a command');
}

export async function storableConfig(
  tx: Transaction,
  pipelineId: string,
  config: PipelineConfig,
): Promise<string> {
  if (config.spec && config.existing)
    throw invalid('config', 'Give a description to build, or a server to audit, not both.');
  const source = config.spec && sourceOf(config.spec);
  let kept = config;
  if (source && 'text' in source && source.text.length > MAX_INLINE_CHARS) {
    const content = Buffer.from(source.text);
    if (content.length > MAX_ASSET_BYTES)
      throw invalid('config.spec', 'The description is larger than 64 MB.');
    await putAsset(tx, pipelineId, {
      name: GIVEN_DESCRIPTION,
      type: 'config',
      stageName: 'intake',
      ...packAsset(content),
    });
    kept = { ...config, spec: ASSET_PREFIX + GIVEN_DESCRIPTION };
  }
  const json = JSON.stringify(kept);
  if (json.length > MAX_CONFIG_CHARS)
    throw invalid('config', 'Apart from its description, a config may be 100 KB.');
  return json;
}

export function examplePath(name: string): string {
  return join(productRoot(), 'examples', 'bookshop', name);
}
