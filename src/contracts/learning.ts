import * as z from 'zod';
import { Id, Moment, Timestamp } from './common.ts';
import { QualityDimension } from './feedback.ts';
import { LessonAudience, LessonEvidence, LessonText } from './learning-tasks.ts';

const Tally = z.object({ rejections: z.number(), reviews: z.number() });

export const Lesson = z
  .object({
    id: z.string(),
    theme: z.string(),
    text: z.string(),
    audience: LessonAudience,
    status: z.enum(['proposed', 'active', 'retired', 'declined']),
    evidence: z.array(LessonEvidence),
    /** Rejections on its theme. Null until it is accepted. */
    effect: z
      .object({ before: Tally, since: Tally, verdict: z.enum(['fell', 'not_fallen', 'too_early']) })
      .nullable(),
    createdAt: Timestamp,
    acceptedAt: Timestamp.nullable(),
  })
  .meta({ id: 'Lesson' });
export type Lesson = z.infer<typeof Lesson>;

export const LessonChange = z
  .object({ text: LessonText, status: z.enum(['active', 'retired']) })
  .partial()
  .meta({ id: 'LessonChange' });
export type LessonChange = z.infer<typeof LessonChange>;

export const Calibration = z
  .object({
    /** Predictions that a decision has since settled. */
    count: z.number(),
    needed: z.number().meta({ description: 'With fewer, the figures say little.' }),
    baseRate: z.number().nullable(),
    brier: z.number().nullable().meta({ description: 'Mean squared error; lower is better.' }),
    baseRateBrier: z
      .number()
      .nullable()
      .meta({ description: 'The same, had each prediction been the approval rate so far.' }),
    scoreError: z.number().nullable().meta({ description: 'Mean distance from the given score.' }),
    bins: z.array(z.object({ predicted: z.number(), observed: z.number(), count: z.number() })),
  })
  .meta({ id: 'Calibration' });
export type Calibration = z.infer<typeof Calibration>;

export const StatsQuery = z.object({
  since: Moment.optional(),
  pipelineId: Id.optional(),
});
export type StatsQuery = z.infer<typeof StatsQuery>;

const Spread = z.object({ medianMs: z.number(), p90Ms: z.number() }).nullable();

export const FeedbackStats = z
  .object({
    total: z.number(),
    approved: z.number(),
    rejected: z.number().meta({ description: 'With `needs_work`.' }),
    approvalRate: z.number().nullable().meta({ description: 'From 0 to 1.' }),
    timeToDecide: Spread.meta({ description: 'From the question to its answer.' }),
    timeInModal: Spread,
    scoresByDimension: z.array(
      z.object({ dimension: QualityDimension, average: z.number(), count: z.number() }),
    ),
    themes: z.array(z.object({ theme: z.string(), count: z.number(), rejections: z.number() })),
    byModalType: z.record(z.string(), z.number()),
    trends: z
      .array(
        z.object({
          day: z.string(),
          approved: z.number(),
          rejected: z.number(),
          averageScore: z.number().nullable(),
        }),
      )
      .meta({ description: 'The last 90 days (UTC) that have feedback, oldest first.' }),
  })
  .meta({ id: 'FeedbackStats' });
export type FeedbackStats = z.infer<typeof FeedbackStats>;

export const Recording = z
  .object({
    decisions: z.boolean().meta({ description: 'Off, nothing is recorded or learned.' }),
    behaviour: z.boolean().meta({ description: 'Timings, pointer paths and the like.' }),
  })
  .meta({ id: 'Recording' });
export type Recording = z.infer<typeof Recording>;

export const ExportQuery = z.object({ format: z.enum(['jsonl', 'csv']).default('jsonl') });
export type ExportQuery = z.infer<typeof ExportQuery>;

export const EraseQuery = z.object({ what: z.enum(['behaviour', 'everything']) });
export type EraseQuery = z.infer<typeof EraseQuery>;
