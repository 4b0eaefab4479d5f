// A run's steps. Each works its result out first, and leaves storing it to the caller's transaction.
import { existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Risk } from '../../contracts/acceptance.ts';
import type { Actor } from '../../contracts/identity.ts';
import { AppError, invalid, messageOf } from '../base/errors.ts';
import type { Environment, Paths } from '../config/paths.ts';
import { requireChatting } from '../identity/access.ts';
import { newId } from '../store/ids.ts';
import type { Db } from '../store/schema.ts';
import type { Transaction } from '../store/transaction.ts';
import { EVIDENCE_FILES } from './evidence.ts';
import { definitionOfDone } from './profile.ts';
import type { Profile } from './profile.ts';
import { logged, saveRun, toRun } from './run-records.ts';
import type { Run } from './run-records.ts';
import { fingerprintOf, validate } from './validation.ts';
import type { Validation } from './validation.ts';
import { scanAgain, takeBaseline } from './workspace/baseline.ts';
import type { Baseline, Watch } from './workspace/baseline.ts';
import type { Site } from './workspace/git.ts';

const MAX_HISTORY = 2000;

export interface Opening extends Pick<Run, 'ownerId' | 'chatId' | 'task' | 'host'> {
  profile: Profile;
  taskType?: string;
  project?: string;
  recipe?: string;
  /** It can raise the profile's risk, and never lower it. */
  risk?: Risk;
  /** Comes before the task in the prompt. */
  method?: string;
  /** For the evidence, in place of a folder in our data. */
  folder?: string;
}

/** The latest runs that the actor may see, newest first. */
export async function listRuns(db: Db, actor: Actor, limit = MAX_HISTORY): Promise<Run[]> {
  requireChatting(actor);
  let runs = db.selectFrom('runs').selectAll().orderBy('id', 'desc').limit(limit);
  if (!actor.seesAll) runs = runs.where('ownerId', '=', actor.id);
  return (await runs.execute()).map(toRun);
}

export function runsFolder({ data }: Paths): string {
  return join(data, 'runs');
}

export function makeFolder(field: string, path: string): string {
  try {
    mkdirSync(path, { recursive: true });
    return realpathSync(path);
  } catch (error) {
    throw invalid(field, `The folder ${path} cannot be made: ${messageOf(error)}`);
  }
}

/** Its seven files are replaced and never count as changes, so it must hold nothing else. */
export function requireEvidenceFolder(path: string): string {
  const folder = makeFolder('run_dir', path);
  const foreign = readdirSync(folder).find((name) => !EVIDENCE_FILES.includes(name));
  if (foreign === undefined) return folder;
  throw invalid('run_dir', `Evidence needs a folder of its own, and ${path} holds ${foreign}.`);
}

export function draftRun({ cwd, paths }: Site, opening: Opening): Run {
  const { profile, method, folder, taskType = 'implement', project, risk, ...given } = opening;
  const id = newId();
  const now = new Date().toISOString();
  const risks = [risk, profile.rules.risk];
  return {
    ...given,
    id,
    profile,
    taskType,
    project: project ?? basename(cwd),
    risk: Risk.options.findLast((each) => risks.includes(each)) ?? 'low',
    prompt: [method, given.task, definitionOfDone(profile)].filter(Boolean).join('\n\n'),
    cwd: realpathSync(cwd),
    folder: requireEvidenceFolder(folder ? resolve(cwd, folder) : join(runsFolder(paths), id)),
    status: 'open',
    taskId: null,
    decisions: [],
    revisions: 0,
    log: [{ at: now, event: 'opened' }],
    createdAt: now,
    updatedAt: now,
  };
}

async function watchOf(db: Db, site: Site, run: Run): Promise<Watch> {
  const others = await db.selectFrom('runs').select('folder').where('cwd', '=', run.cwd).execute();
  const ownFiles = [run, ...others].flatMap(({ folder }) =>
    EVIDENCE_FILES.map((name) => join(folder, name)),
  );
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  const paths = { ...site.paths, data: real(site.paths.data), cache: real(site.paths.cache) };
  return { site: { ...site, cwd: run.cwd, paths }, rules: run.profile.rules, ownFiles };
}

export async function baselineFor(db: Db, site: Site, run: Run): Promise<Baseline> {
  return takeBaseline(await watchOf(db, site, run));
}

export async function readBaseline(db: Db, runId: string): Promise<Baseline> {
  const baselines = db.selectFrom('runBaselines').select('snapshot');
  const row = await baselines.where('runId', '=', runId).executeTakeFirst();
  if (row) return JSON.parse(row.snapshot) as Baseline;
  throw new AppError('CONFLICT', 'This run is settled. Open another.');
}

export async function insertRun(tx: Transaction, run: Run, baseline: Baseline): Promise<Run> {
  const saved = await saveRun(tx, run);
  const snapshot = JSON.stringify(baseline);
  await tx.db
    .insertInto('runBaselines')
    .values({ runId: run.id, chatId: run.chatId, snapshot })
    .execute();
  return saved;
}

export async function validated(
  db: Db,
  site: Site,
  run: Run,
  announce: (activity: string) => void,
): Promise<Run & { validation: Validation }> {
  const byProducts = new Map(run.byProducts);
  const validation = await validate({
    profile: run.profile,
    baseline: await readBaseline(db, run.id),
    watch: await watchOf(db, site, run),
    byProducts,
    announce,
  });
  const failed = validation.checks.filter(({ status }) => status === 'failed').length;
  const detail = `${failed} of ${validation.checks.length} checks failed`;
  const outcome = { validation, byProducts: [...byProducts], isValidationNew: true };
  return { ...logged(run, 'validated', detail), ...outcome };
}

/** Whether the folder is still as its validation left it. */
export async function isAsValidated(db: Db, site: Site, run: Run): Promise<boolean> {
  const files = await scanAgain(await readBaseline(db, run.id), await watchOf(db, site, run));
  return fingerprintOf(files) === run.validation?.fingerprint;
}

/** Children get no variable that looks like a secret, unless the profile names it. */
export function variablesFor({ rules }: Profile, env: Environment): Record<string, string> {
  return Object.fromEntries(rules.env_keys.flatMap((key) => (env[key] ? [[key, env[key]]] : [])));
}
