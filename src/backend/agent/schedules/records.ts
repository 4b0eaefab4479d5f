import type { Selectable } from 'kysely';
import type { Actor } from '../../../contracts/identity.ts';
import type { RecipeValues } from '../../../contracts/recipe.ts';
import type { Schedule, ScheduleRun } from '../../../contracts/schedule.ts';
import { notFound } from '../../base/errors.ts';
import { requireChatting } from '../../identity/access.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findChatRow, maySee, toChat } from '../chats/chat-records.ts';
import type { RecipeFile } from '../recipes/files.ts';
import { nextTimes } from './cron.ts';
import { TIMER_JOB, timerSubject } from './jobs.ts';

export type ScheduleRow = Selectable<Database['schedules']>;
export type RunRow = Selectable<Database['scheduleRuns']>;

/** A recipe with its templates and sub-recipes. */
export interface RecipeCopy {
  file: RecipeFile;
  files: Record<string, string>;
}

export function findSchedule(db: Db, id: string): Promise<ScheduleRow | undefined> {
  return db.selectFrom('schedules').selectAll().where('id', '=', id).executeTakeFirst();
}

export async function scheduleFor(db: Db, actor: Actor, id: string): Promise<ScheduleRow> {
  requireChatting(actor);
  const row = await findSchedule(db, id);
  if (row && maySee(actor, row)) return row;
  throw notFound('schedule', id);
}

export function latestRun(
  db: Db,
  scheduleId: string,
  status?: RunRow['status'],
): Promise<RunRow | undefined> {
  const runs = db.selectFrom('scheduleRuns').selectAll().where('scheduleId', '=', scheduleId);
  return (status ? runs.where('status', '=', status) : runs)
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
}

export async function toRun(
  db: Db,
  { scheduleId: _scheduleId, ...run }: RunRow,
): Promise<ScheduleRun> {
  const chat = run.status === 'running' && run.chatId && (await findChatRow(db, run.chatId));
  const isWaiting = chat && (await toChat(db, chat)).status === 'waiting';
  return isWaiting ? { ...run, status: 'waiting' } : run;
}

export async function toSchedule(db: Db, row: ScheduleRow): Promise<Schedule> {
  const { id, title, cwd, cron, timeZone, mode, nextRunAt, createdAt } = row;
  const last = (await latestRun(db, id, 'running')) ?? (await latestRun(db, id));
  return {
    id,
    title,
    source: (JSON.parse(row.recipe) as RecipeCopy).file.origin,
    params: JSON.parse(row.params) as RecipeValues,
    cwd,
    cron,
    timeZone,
    mode,
    paused: row.paused === 1,
    nextRunAt,
    lastRun: last ? await toRun(db, last) : null,
    createdAt,
  };
}

/** Counts from now, so that however many times were missed, one run makes up for them. */
export async function setTimer(tx: Transaction, row: ScheduleRow): Promise<ScheduleRow> {
  const [next] = nextTimes(row, tx.now);
  const nextRunAt = row.paused ? null : next;
  await tx.db.updateTable('schedules').set({ nextRunAt }).where('id', '=', row.id).execute();
  await tx.cancelJobs(timerSubject(row.id));
  if (nextRunAt) await tx.enqueue(TIMER_JOB, timerSubject(row.id), nextRunAt);
  return { ...row, nextRunAt };
}

/** Only what a person did is audited. */
export async function emitScheduleEvent(
  tx: Transaction,
  what: 'created' | 'updated' | 'deleted' | 'ran',
  scheduleId: string,
): Promise<void> {
  const audit = tx.actor.type !== 'system' && {};
  const privateTo = (await findSchedule(tx.db, scheduleId))?.ownerId ?? tx.actor.id;
  await tx.emit({
    type: `schedule.${what}`,
    entityType: 'schedule',
    entityId: scheduleId,
    privateTo,
    audit,
  });
}
