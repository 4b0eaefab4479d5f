import * as z from 'zod';
import { Timestamp } from './common.ts';
import { Mode } from './permission.ts';
import { RecipeStart, RecipeValues } from './recipe.ts';

export const ScheduleRun = z
  .object({
    id: z.string(),
    trigger: z.enum(['timer', 'made_up', 'manual']),
    status: z.enum(['running', 'waiting', 'succeeded', 'failed', 'stopped', 'skipped']),
    detail: z.string().nullable().meta({ description: 'Why it failed, or what it leaves open.' }),
    chatId: z.string().nullable(),
    startedAt: Timestamp,
    endedAt: Timestamp.nullable(),
  })
  .meta({ id: 'ScheduleRun' });
export type ScheduleRun = z.infer<typeof ScheduleRun>;

export const Schedule = z
  .object({
    id: z.string(),
    title: z.string(),
    source: z.string().meta({ description: 'Where its copy of the recipe came from.' }),
    params: RecipeValues,
    cwd: z.string(),
    cron: z.string(),
    timeZone: z.string(),
    mode: Mode.nullable().meta({ description: 'Null follows the default mode.' }),
    paused: z.boolean(),
    nextRunAt: Timestamp.nullable(),
    lastRun: ScheduleRun.nullable(),
    createdAt: Timestamp,
  })
  .meta({ id: 'Schedule' });
export type Schedule = z.infer<typeof Schedule>;

export const Timing = z.object({
  cron: z.string().max(200),
  timeZone: z.string().max(100).optional().meta({ description: "By default the backend's own." }),
});
export type Timing = z.infer<typeof Timing>;

const options = { mode: Mode.nullable().optional(), paused: z.boolean().optional() };

export const NewSchedule = RecipeStart.extend({
  id: z
    .string()
    .regex(
      /^[\p{L}\p{N}_][\p{L}\p{N}_. -]{0,99}$/u,
      'it may have up to 100 letters, digits, spaces, dots, dashes and underscores',
    ),
  ...Timing.shape,
  ...options,
});
export type NewSchedule = z.infer<typeof NewSchedule>;

export const ScheduleChange = Timing.partial().extend({
  ...options,
  run: RecipeStart.optional().meta({ description: 'Takes a new copy of a recipe.' }),
});
export type ScheduleChange = z.infer<typeof ScheduleChange>;
