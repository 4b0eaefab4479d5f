// The contexts of what learning proposes.
import * as z from 'zod';
import { Timestamp } from './common.ts';
import { RuleScope } from './permission.ts';

export const LessonText = z.string().trim().min(1).max(2000);

export const LessonAudience = z.enum(['builds', 'chats']).meta({
  id: 'LessonAudience',
  description: "Whether it goes to pipelines' builders and reviews, or into a person's chats.",
});
export type LessonAudience = z.infer<typeof LessonAudience>;

export const LessonEvidence = z
  .object({ feedbackId: z.string(), text: z.string(), about: z.string(), at: Timestamp })
  .meta({ id: 'LessonEvidence' });
export type LessonEvidence = z.infer<typeof LessonEvidence>;

/** `summary` is the lesson. Approving accepts it, as `decisionData.text` if that is given. */
export const LessonContext = z
  .object({
    kind: z.literal('lesson'),
    summary: z.string(),
    details: z.string().optional(),
    lessonId: z.string(),
    theme: z.string(),
    audience: LessonAudience,
    evidence: z.array(LessonEvidence),
  })
  .meta({ id: 'LessonContext' });
export type LessonContext = z.infer<typeof LessonContext>;

export const RuleContext = z
  .object({
    kind: z.literal('rule'),
    summary: z.string(),
    details: z.string().optional(),
    toolId: z.string(),
    rule: RuleScope,
    /** A call with any other argument is still asked about. */
    argumentNames: z.array(z.string()),
    /** What its calls have in common with those whose rejection suspends it. */
    callKind: z.string(),
    resumes: z.string().optional().meta({ description: 'The suspended rule that it puts back.' }),
    /** The latest of the past approvals that it would have given. It covers no rejection. */
    wouldHaveMade: z.array(z.object({ taskId: z.string(), summary: z.string(), at: Timestamp })),
    wouldHaveMadeCount: z.number(),
  })
  .meta({ id: 'RuleContext' });
export type RuleContext = z.infer<typeof RuleContext>;
