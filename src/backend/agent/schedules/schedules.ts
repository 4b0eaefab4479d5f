// A schedule keeps a copy of its recipe, so nothing that the person has not seen runs unattended.
import type { Actor } from '../../../contracts/identity.ts';
import type { RecipeStart } from '../../../contracts/recipe.ts';
import { NewSchedule } from '../../../contracts/schedule.ts';
import type { Schedule, ScheduleChange, Timing } from '../../../contracts/schedule.ts';
import { AppError, parseInput } from '../../base/errors.ts';
import { requireChatting } from '../../identity/access.ts';
import { flag } from '../../store/schema.ts';
import { maySee } from '../chats/chat-records.ts';
import { launchOf } from '../recipes/launch.ts';
import { prepareRecipe } from '../recipes/prepare.ts';
import type { Prepared } from '../recipes/prepare.ts';
import { folderFor } from '../recipes/starting.ts';
import { remember, requireAllowed, requireSeen, resolveRequest } from '../recipes/trust.ts';
import type { Shelf } from '../recipes/trust.ts';
import { nextTimes, timeZoneOf } from './cron.ts';
import { timerSubject } from './jobs.ts';
import { emitScheduleEvent, findSchedule, scheduleFor, setTimer, toSchedule } from './records.ts';
import type { RecipeCopy, ScheduleRow } from './records.ts';

const SHOWN_TIMES = 3;

export interface AddOptions {
  /** The person named this file on the command line, or had it scheduled in Goose. */
  vouched?: boolean;
  /** Where its templates and sub-recipes are, if not beside it. */
  recipeFolder?: string;
}

async function copyOf(
  shelf: Shelf,
  actor: Actor,
  start: RecipeStart,
  { vouched, recipeFolder }: AddOptions = {},
): Promise<{
  prepared: Prepared;
  columns: Pick<ScheduleRow, 'title' | 'recipe' | 'params' | 'cwd'>;
}> {
  const { config, store } = shelf;
  const cwd = await folderFor(shelf, actor, start.cwd);
  const { file: found, params } = await resolveRequest(shelf, start, cwd);
  const file = { ...found, folder: recipeFolder ?? found.folder };
  const prepared = await prepareRecipe(file, params, { cwd, home: config.paths.home });
  await requireAllowed(shelf, prepared);
  if (!vouched) await requireSeen(store.db, actor.id, prepared, start);
  const copy: RecipeCopy = { file, files: Object.fromEntries(prepared.files.texts) };
  const { title } = launchOf(config, prepared);
  const columns = {
    title,
    cwd,
    recipe: JSON.stringify(copy),
    params: JSON.stringify(prepared.values),
  };
  return { prepared, columns };
}

export async function addSchedule(
  shelf: Shelf,
  actor: Actor,
  given: NewSchedule,
  options?: AddOptions,
): Promise<Schedule> {
  requireChatting(actor);
  const wanted = parseInput(NewSchedule, given);
  const { id, cron, mode = null, paused = false } = wanted;
  const taken = new AppError('CONFLICT', `A schedule with the id ${id} already exists.`, {
    field: 'id',
  });
  if (await findSchedule(shelf.store.db, id)) throw taken;
  const timeZone = timeZoneOf(wanted.timeZone);
  const { prepared, columns } = await copyOf(shelf, actor, wanted, options);
  return shelf.store.write(actor, async (tx) => {
    if (await findSchedule(tx.db, id)) throw taken;
    const row: ScheduleRow = {
      ...columns,
      id,
      ownerId: actor.id,
      cron: cron.trim(),
      timeZone,
      mode,
      paused: flag(paused),
      nextRunAt: null,
      createdAt: tx.now,
    };
    await tx.db.insertInto('schedules').values(row).execute();
    if (!options?.vouched) await remember(tx, actor.id, prepared);
    await emitScheduleEvent(tx, 'created', id);
    return toSchedule(tx.db, await setTimer(tx, row));
  });
}

export async function listSchedules({ store: { db } }: Shelf, actor: Actor): Promise<Schedule[]> {
  requireChatting(actor);
  const rows = await db.selectFrom('schedules').selectAll().orderBy('id').execute();
  return Promise.all(rows.filter((row) => maySee(actor, row)).map((row) => toSchedule(db, row)));
}

export function listTimes(actor: Actor, timing: Timing): string[] {
  requireChatting(actor);
  return nextTimes(timing, new Date().toISOString(), SHOWN_TIMES);
}

/** Times that pass while it is paused are not made up. */
export async function updateSchedule(
  shelf: Shelf,
  actor: Actor,
  id: string,
  { run, paused, ...change }: ScheduleChange,
): Promise<Schedule> {
  const { cwd } = await scheduleFor(shelf.store.db, actor, id);
  const copy = run && (await copyOf(shelf, actor, { cwd, ...run }));
  return shelf.store.write(actor, async (tx) => {
    const old = await scheduleFor(tx.db, actor, id);
    const row = {
      ...old,
      ...copy?.columns,
      cron: change.cron?.trim() ?? old.cron,
      timeZone: timeZoneOf(change.timeZone ?? old.timeZone),
      mode: change.mode === undefined ? old.mode : change.mode,
      paused: paused === undefined ? old.paused : flag(paused),
    };
    await tx.db.updateTable('schedules').set(row).where('id', '=', id).execute();
    if (copy) await remember(tx, actor.id, copy.prepared);
    await emitScheduleEvent(tx, 'updated', id);
    const isRetimed = (['cron', 'timeZone', 'paused'] as const).some(
      (key) => row[key] !== old[key],
    );
    return toSchedule(tx.db, isRetimed ? await setTimer(tx, row) : row);
  });
}

export function deleteSchedule({ store }: Shelf, actor: Actor, id: string): Promise<void> {
  return store.write(actor, async (tx) => {
    await scheduleFor(tx.db, actor, id);
    await tx.db.deleteFrom('schedules').where('id', '=', id).execute();
    await tx.cancelJobs(timerSubject(id));
    await emitScheduleEvent(tx, 'deleted', id);
  });
}
