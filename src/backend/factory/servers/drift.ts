// Notices when the description of a published server has changed.
import { plural } from '../../base/plural.ts';
import { OVERLAY_ASSET } from '../../../contracts/asset.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { openTasksOfPipeline } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import { readMeta, writeMeta } from '../../store/meta.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findBuild } from '../assets/builds.ts';
import { checksumOf, readBlob } from '../assets/records.ts';
import type { Factory } from '../factory.ts';
import { fetchDescription, jobFor, keptOverlay } from '../generating/description.ts';
import { Refused, runGenerator } from '../generating/generate.ts';
import { changesBetween } from '../generating/outline.ts';
import type { Changes, Outline } from '../generating/outline.ts';
import { ownActor, recordRun } from '../oversight/agent-records.ts';
import { sourceOf } from '../pipelines/config.ts';
import { askAbout, withdrawTasks } from '../pipelines/questions.ts';
import {
  changePipeline,
  findPipeline,
  readPipelineRow,
  requireUnarchived,
} from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { serverNamed } from './status.ts';

/** Its subject is `check:` and the pipeline's id. */
export const DRIFT_JOB = 'description.check';

const CHECK_EVERY_MS = 6 * 60 * 60 * 1000;
const MAX_CHANGES_LISTED = 100;

export async function scheduleCheck(
  tx: Transaction,
  { id, config: { spec } }: PipelineRow,
): Promise<void> {
  const source = spec && sourceOf(spec);
  await tx.cancelJobs(`check:${id}`);
  if (!source || !('url' in source || 'path' in source)) return;
  await tx.enqueue(DRIFT_JOB, `check:${id}`, new Date(Date.now() + CHECK_EVERY_MS).toISOString());
}

function summaryOf({
  breakingChanges: { length: breaking },
  otherChanges: { length: other },
}: Changes): string {
  const found =
    breaking + other > 0
      ? `${plural(breaking, 'breaking change')} and ${plural(other, 'other change')}`
      : 'Changes of wording only';
  return `${found}. Approving rebuilds it, and the present version serves until the new one is approved.`;
}

async function findChanges(
  factory: Factory,
  row: PipelineRow,
  signal: AbortSignal,
): Promise<{ checksum: string; changes: Changes } | undefined> {
  const { db } = factory.store;
  const build = await findBuild(db, row.buildId);
  const description = await fetchDescription(factory, row);
  const checksum = checksumOf(description.text);
  if (!build?.facts.outline || checksum === build.facts.description) return undefined;
  if (checksum === (await readMeta(db, `drift:${row.id}`))) return undefined;
  const generate = (overlay?: string) =>
    runGenerator(factory, jobFor(row, description, overlay), signal);
  const overlayFaults: string[] = [];
  const { outline } = await generate(
    await keptOverlay(db, row.id, build.manifest[OVERLAY_ASSET]),
  ).catch((error: unknown) => {
    if (!(error instanceof Refused)) throw error;
    overlayFaults.push(`The overlay no longer fits: ${error.message}`);
    return generate();
  });
  const { breakingChanges, otherChanges } = changesBetween(
    JSON.parse(String(await readBlob(db, build.facts.outline))) as Outline,
    outline,
  );
  return {
    checksum,
    changes: { breakingChanges: [...overlayFaults, ...breakingChanges], otherChanges },
  };
}

/** Each new text is asked about once. Gives the task that is open about it, if any. */
async function check(
  factory: Factory,
  row: PipelineRow,
  signal: AbortSignal,
): Promise<string | null> {
  const { store } = factory;
  const began = performance.now();
  const found = await findChanges(factory, row, signal);
  return store.write(await ownActor(store, 'monitor'), async (tx) => {
    await recordRun(tx, tx.actor.id, performance.now() - began, false);
    const now = await readPipelineRow(tx.db, row.id);
    if (found && now.status === 'completed' && now.buildId === row.buildId) {
      const { breakingChanges, otherChanges } = found.changes;
      const listed = {
        breakingChanges: breakingChanges.slice(0, MAX_CHANGES_LISTED),
        otherChanges: otherChanges.slice(0, MAX_CHANGES_LISTED),
      };
      const context = {
        kind: 'drift',
        pipelineName: now.name,
        summary: summaryOf(found.changes),
        ...listed,
      } as const;
      await withdrawTasks(tx, row.id, 'The description has changed again.');
      await askAbout(tx, now, {
        type: 'decision',
        title: `Rebuild ${now.name}? Its API has changed`,
        context,
      });
      await writeMeta(tx, `drift:${row.id}`, found.checksum);
      await changePipeline(tx, row.id);
    }
    return (
      (await openTasksOfPipeline(tx.db, row.id)).find(({ context }) => context.kind === 'drift')
        ?.id ?? null
    );
  });
}

export async function checkNow(
  factory: Factory,
  actor: Actor,
  name: string,
  signal: AbortSignal,
): Promise<{ taskId: string | null }> {
  requireScope(actor, 'pipelines:write');
  const row = requireUnarchived(await serverNamed(factory.store.db, name));
  if (row.status !== 'completed' || !row.config.spec)
    throw new AppError('CONFLICT', `${row.name} is not published from a description.`);
  return { taskId: await check(factory, row, signal) };
}

export async function runCheck(
  factory: Factory,
  subject: string,
  signal: AbortSignal,
): Promise<void> {
  const { store } = factory;
  const row = await findPipeline(store.db, { id: subject.replace('check:', '') });
  if (!row) return;
  if (row.status === 'completed') {
    // A host that is down now is asked again next time.
    await check(factory, row, signal).catch((error: unknown) =>
      log.warn(`The description of ${row.name} was not checked`, { cause: messageOf(error) }),
    );
  }
  signal.throwIfAborted();
  await store.write(await ownActor(store, 'monitor'), (tx) => scheduleCheck(tx, row));
}
