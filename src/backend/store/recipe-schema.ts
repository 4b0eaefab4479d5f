import type { Mode } from '../../contracts/permission.ts';
import type { ScheduleRun } from '../../contracts/schedule.ts';
import type { Flag, Json, Time } from './columns.ts';

interface Schedules {
  id: string;
  ownerId: string;
  title: string;
  /** The recipe with all its files, as it was when the person scheduled it. */
  recipe: Json;
  params: Json;
  cwd: string;
  cron: string;
  timeZone: string;
  mode: Mode | null;
  paused: Flag;
  nextRunAt: Time | null;
  createdAt: Time;
}

export interface RecipeTables {
  seenRecipes: { userId: string; fingerprint: string };
  /** The texts that came by link, which stay bound by a link's limits in the library. */
  linkedRecipes: { hash: string };
  schedules: Schedules;
  scheduleRuns: ScheduleRun & { scheduleId: string };
}
