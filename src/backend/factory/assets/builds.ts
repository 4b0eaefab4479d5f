// A build is a numbered set of files. Its checksum covers every name and every byte.
import type { Selectable } from 'kysely';
import type { DiffFile, DiffSummary } from '../../../contracts/evidence.ts';
import { newId } from '../../store/ids.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { changePipeline, emitPipelineEvent } from '../pipelines/records.ts';
import { diffFile, summarise } from './diff.ts';
import { checksumOf } from './records.ts';

/** The checksum of each file, by its path. */
export type Manifest = Record<string, string>;

/** What later stages need to know of a build, fixed when it is made. */
export interface BuildFacts {
  baseUrl?: string;
  /** The credentials that its server reads. */
  variables?: string[];
  needsCredentials?: boolean;
  starterQuestions?: string[];
  /** The checksum of the description that it was made from. */
  description?: string;
  /** The checksum of its outline, which a changed description is compared with. */
  outline?: string;
}

export interface Build extends Omit<Selectable<Database['builds']>, 'manifest' | 'diff' | 'facts'> {
  manifest: Manifest;
  diff: DiffSummary | null;
  facts: BuildFacts;
}

export async function findBuild(db: Db, id: string | null): Promise<Build | undefined> {
  const row =
    id && (await db.selectFrom('builds').selectAll().where('id', '=', id).executeTakeFirst());
  if (!row) return undefined;
  return {
    ...row,
    manifest: Object.assign(Object.create(null), JSON.parse(row.manifest)) as Manifest,
    diff: JSON.parse(row.diff ?? 'null') as DiffSummary | null,
    facts: JSON.parse(row.facts) as BuildFacts,
  };
}

/** A reviewer wants what has changed since they last looked, however many tries lay between. */
export async function lastAnsweredBuild(db: Db, pipelineId: string): Promise<Build | undefined> {
  const answered = await db
    .selectFrom('approvals')
    .select('buildId')
    .where('pipelineId', '=', pipelineId)
    .where('status', 'in', ['approved', 'rejected'])
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  return findBuild(db, answered?.buildId ?? null);
}

/** With no patches. */
export async function diffManifests(
  db: Db,
  before: Manifest,
  after: Manifest,
): Promise<DiffSummary> {
  const files: DiffFile[] = [];
  for (const path of [...new Set([...Object.keys(before), ...Object.keys(after)])].sort()) {
    if (before[path] === after[path]) continue;
    const { patch: _patch, ...file } = await diffFile(db, path, before[path], after[path]);
    files.push(file);
    await new Promise(setImmediate);
  }
  return summarise(files);
}

export function manifestChecksum(manifest: Manifest): string {
  return checksumOf(JSON.stringify(Object.entries(manifest).sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** Makes it the pipeline's current build, which has not been tested. */
export async function addBuild(
  tx: Transaction,
  pipelineId: string,
  {
    checksum,
    manifest,
    facts,
    diff,
    baseBuildId,
  }: Pick<Build, 'checksum' | 'manifest' | 'facts' | 'diff' | 'baseBuildId'>,
): Promise<number> {
  const { last } = await tx.db
    .selectFrom('builds')
    .select(({ fn }) => fn.max<number | null>('version').as('last'))
    .where('pipelineId', '=', pipelineId)
    .executeTakeFirstOrThrow();
  const [id, version] = [newId(), (last ?? 0) + 1];
  const json = {
    manifest: JSON.stringify(manifest),
    facts: JSON.stringify(facts),
    diff: diff && JSON.stringify(diff),
  };
  await tx.db
    .insertInto('builds')
    .values({ id, pipelineId, version, checksum, baseBuildId, createdAt: tx.now, ...json })
    .execute();
  await changePipeline(tx, pipelineId, { buildId: id, tested: null });
  await emitPipelineEvent(tx, 'pipeline.built', pipelineId, { version, checksum });
  return version;
}
