// A run is a chat. One that needs an approval waits in the queue like any other.
import type { NoticeKind } from '../../../contracts/chat.ts';
import type { Page, PageQuery } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { RecipeValues } from '../../../contracts/recipe.ts';
import type { ScheduleRun } from '../../../contracts/schedule.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { requireChatting, SYSTEM } from '../../identity/access.ts';
import { actorOf } from '../../identity/users.ts';
import { newId } from '../../store/ids.ts';
import { readPage } from '../../store/queries.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findChatRow } from '../chats/chat-records.ts';
import { readEntries } from '../chats/journal.ts';
import { existingFolder } from '../folders.ts';
import { Files } from '../recipes/files.ts';
import { launchOf } from '../recipes/launch.ts';
import type { RecipeLaunch } from '../recipes/launch.ts';
import { prepareRecipe } from '../recipes/prepare.ts';
import { insertRecipeChat } from '../recipes/starting.ts';
import { checkLinkLimits } from '../recipes/trust.ts';
import type { Shelf } from '../recipes/trust.ts';
import { readDefaults } from '../settings.ts';
import { stopTurn } from '../turn/lifecycle.ts';
import { RUN_JOB } from './jobs.ts';
import {
  emitScheduleEvent,
  findSchedule,
  latestRun,
  scheduleFor,
  setTimer,
  toRun,
} from './records.ts';
import type { RecipeCopy, RunRow, ScheduleRow } from './records.ts';

/** A run that starts later than this was missed, as when the computer slept. */
const LATE_MS = 60_000;
const NO_PROMPT = 'Follow your instructions.';
const HARMLESS: NoticeKind[] = ['check_passed', 'extension'];

type Outcome = Pick<RunRow, 'status' | 'detail'>;

/** File parameters are read anew for each run. A failure is the run's to report. */
async function launchFor(shelf: Shelf, row: ScheduleRow): Promise<RecipeLaunch | Error> {
  const { config, store } = shelf;
  try {
    requireChatting(await actorOf(store.db, row.ownerId));
    readDefaults(config);
    const { file, files } = JSON.parse(row.recipe) as RecipeCopy;
    const place = { cwd: existingFolder(config, 'cwd', row.cwd), home: config.paths.home };
    const params = JSON.parse(row.params) as RecipeValues;
    const prepared = await prepareRecipe(file, params, place, new Files(files));
    await checkLinkLimits(shelf, prepared);
    const launch = launchOf(config, prepared);
    return { ...launch, prompt: launch.prompt ?? NO_PROMPT };
  } catch (cause) {
    return new Error(messageOf(cause), { cause });
  }
}

/** Gives nothing while its turn lasts. */
async function outcomeOf(db: Db, { chatId }: RunRow): Promise<Outcome | undefined> {
  const chat = chatId && (await findChatRow(db, chatId));
  if (!chat) return { status: 'stopped', detail: 'Its chat was deleted.' };
  if (chat.runner !== null) return undefined;
  const [last] = await readEntries(db, chat.id, { latest: 1 });
  const notice = last?.parts.find((part) => part.type === 'notice');
  if (notice?.kind === 'check_pending') return { status: 'succeeded', detail: notice.text };
  if (!notice || HARMLESS.includes(notice.kind)) return { status: 'succeeded', detail: null };
  return { status: notice.kind === 'cancelled' ? 'stopped' : 'failed', detail: notice.text };
}

/** Records the outcome of a run that has ended. Gives the run if it has not. */
async function runUnderWay(tx: Transaction, scheduleId: string): Promise<RunRow | undefined> {
  const run = await latestRun(tx.db, scheduleId, 'running');
  const outcome = run && (await outcomeOf(tx.db, run));
  if (!run || !outcome) return run;
  const ended = { ...outcome, endedAt: tx.now };
  await tx.db.updateTable('scheduleRuns').set(ended).where('id', '=', run.id).execute();
  await emitScheduleEvent(tx, 'ran', scheduleId);
  return undefined;
}

async function insertRun(
  tx: Transaction,
  scheduleId: string,
  facts: Outcome & Pick<RunRow, 'trigger' | 'chatId'>,
): Promise<RunRow> {
  const endedAt = facts.status === 'running' ? null : tx.now;
  const run = { ...facts, id: newId(), scheduleId, startedAt: tx.now, endedAt };
  await tx.db.insertInto('scheduleRuns').values(run).execute();
  await emitScheduleEvent(tx, 'ran', scheduleId);
  return run;
}

async function startRun(
  tx: Transaction,
  { config }: Shelf,
  { id, cwd, ownerId, mode }: ScheduleRow,
  launch: RecipeLaunch | Error,
  trigger: RunRow['trigger'],
): Promise<RunRow> {
  if (launch instanceof Error) {
    return insertRun(tx, id, { trigger, chatId: null, status: 'failed', detail: launch.message });
  }
  const chatId = await insertRecipeChat(tx, config, launch, {
    cwd,
    ownerId,
    mode,
    origin: 'schedule',
  });
  const run = await insertRun(tx, id, { trigger, chatId, status: 'running', detail: null });
  await tx.enqueue(RUN_JOB, run.id);
  return run;
}

/** One line stands for all the times that a long run keeps out. */
async function skip(tx: Transaction, scheduleId: string): Promise<void> {
  const last = await latestRun(tx.db, scheduleId);
  if (last?.status === 'skipped') {
    await tx.db
      .updateTable('scheduleRuns')
      .set({ endedAt: tx.now })
      .where('id', '=', last.id)
      .execute();
    return emitScheduleEvent(tx, 'ran', scheduleId);
  }
  const detail = 'The run before it had not ended.';
  await insertRun(tx, scheduleId, { trigger: 'timer', chatId: null, status: 'skipped', detail });
}

export async function runIfDue(shelf: Shelf, scheduleId: string): Promise<void> {
  const seen = await findSchedule(shelf.store.db, scheduleId);
  if (!seen) return;
  const launch = await launchFor(shelf, seen);
  await shelf.store.write(SYSTEM, async (tx) => {
    const row = await findSchedule(tx.db, scheduleId);
    if (!row?.nextRunAt) return;
    if (row.nextRunAt > tx.now) return void (await setTimer(tx, row));
    const isLate = Date.parse(tx.now) - Date.parse(row.nextRunAt) > LATE_MS;
    if (await runUnderWay(tx, scheduleId)) await skip(tx, scheduleId);
    else await startRun(tx, shelf, row, launch, isLate ? 'made_up' : 'timer');
    await setTimer(tx, row);
  });
}

export async function runSchedule(shelf: Shelf, actor: Actor, id: string): Promise<ScheduleRun> {
  const launch = await launchFor(shelf, await scheduleFor(shelf.store.db, actor, id));
  return shelf.store.write(actor, async (tx) => {
    const row = await scheduleFor(tx.db, actor, id);
    if (await runUnderWay(tx, id)) {
      throw new AppError('CONFLICT', `The schedule ${id} is running already.`);
    }
    return toRun(tx.db, await startRun(tx, shelf, row, launch, 'manual'));
  });
}

/** Gives the run once it has ended, unless its schedule is gone by then. */
export async function watchRun(
  store: Store,
  runId: string,
  signal: AbortSignal,
): Promise<RunRow | undefined> {
  const read = (db: Db): Promise<RunRow | undefined> =>
    db.selectFrom('scheduleRuns').selectAll().where('id', '=', runId).executeTakeFirst();
  const run = await read(store.db);
  if (run?.status !== 'running') return run;
  await store.events.waitUntil(run.chatId ?? '', () => outcomeOf(store.db, run), signal);
  await store.write(SYSTEM, (tx) => runUnderWay(tx, run.scheduleId));
  return watchRun(store, runId, signal);
}

/** Says whether a run was under way. */
export function stopRun({ store }: Shelf, actor: Actor, id: string): Promise<boolean> {
  return store.write(actor, async (tx) => {
    await scheduleFor(tx.db, actor, id);
    const chat = await findChatRow(tx.db, (await runUnderWay(tx, id))?.chatId ?? '');
    if (chat) await stopTurn(tx, chat, undefined, { kind: 'cancelled', text: 'Stopped.' });
    return chat !== undefined;
  });
}

export async function listRuns(
  { store: { db } }: Shelf,
  actor: Actor,
  id: string,
  query: PageQuery,
): Promise<Page<ScheduleRun>> {
  await scheduleFor(db, actor, id);
  const runs = db.selectFrom('scheduleRuns').selectAll().where('scheduleId', '=', id);
  const { items, pagination } = await readPage(runs.orderBy('id', 'desc'), query);
  return { items: await Promise.all(items.map((run) => toRun(db, run))), pagination };
}
