// A schedule's jobs. Their code loads with the first that falls due.
import type { Db } from '../../store/schema.ts';
import type { JobFilter, JobHandler } from '../../store/worker.ts';
import { findChatRow } from '../chats/chat-records.ts';
import type { Shelf } from '../recipes/trust.ts';
import { TURN_JOB } from '../turn/lifecycle.ts';

export const TIMER_JOB = 'schedule.timer';
/** Waits for a run's turn to end, and records how it did. */
export const RUN_JOB = 'schedule.run';

const PREFIX = 'schedule:';

/** A person chooses the id, so by itself it could be another job's subject. */
export function timerSubject(scheduleId: string): string {
  return PREFIX + scheduleId;
}

export function scheduleJobs(shelf: Shelf): Record<string, JobHandler> {
  const load = () => import('./runs.ts');
  return {
    [TIMER_JOB]: async (subject) => (await load()).runIfDue(shelf, subject.slice(PREFIX.length)),
    [RUN_JOB]: async (runId, shutdown) =>
      void (await (await load()).watchRun(shelf.store, runId, shutdown)),
  };
}

export function isScheduleJob(kind: string): boolean {
  return kind === TIMER_JOB || kind === RUN_JOB;
}

/** Schedules, the turns of their chats, and those of their subagents. */
export function onlySchedules(db: Db): JobFilter {
  return async ({ kind, subject }) => {
    if (kind !== TURN_JOB) return isScheduleJob(kind);
    const chat = await findChatRow(db, subject);
    const root = chat?.parentId ? await findChatRow(db, chat.parentId) : chat;
    return root?.origin === 'schedule';
  };
}
