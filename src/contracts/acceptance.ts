// What decides whether an agent's run is accepted, and what a person is shown of it.
import * as z from 'zod';
import { DiffSummary } from './evidence.ts';

export const Risk = z.enum(['low', 'medium', 'high']).meta({ id: 'Risk' });
export type Risk = z.infer<typeof Risk>;

export const RunStatus = z
  .enum(['open', 'revision_required', 'review_required', 'accepted', 'failed'])
  .meta({ id: 'RunStatus' });
export type RunStatus = z.infer<typeof RunStatus>;

export const RunCheck = z
  .object({
    kind: z.enum(['command', 'artifact', 'changed_files', 'integrity']),
    /** A command's line, an artifact's path, or the name of a rule. */
    name: z.string(),
    /** `review` is what only a person can judge. */
    status: z.enum(['passed', 'failed', 'review']),
    detail: z.string().optional().meta({ description: 'Why it did not pass.' }),
    output: z.string().optional().meta({ description: "The ends of a command's output." }),
    durationMs: z.number().optional(),
  })
  .meta({ id: 'RunCheck' });
export type RunCheck = z.infer<typeof RunCheck>;

/** A run that the gate cannot accept by itself. Approving accepts it, and rejecting fails it. */
export const AcceptanceContext = z
  .object({
    kind: z.literal('acceptance'),
    summary: z.string().meta({ description: 'What the agent was asked to do.' }),
    details: z.string().optional().meta({ description: 'What the agent says it did.' }),
    runId: z.string(),
    chat: z.object({ id: z.string(), title: z.string() }).optional(),
    cwd: z.string(),
    evidenceFolder: z.string(),
    profile: z.string(),
    risk: Risk,
    reasons: z.array(z.string()).meta({ description: 'Why it needs a person.' }),
    checks: z.array(RunCheck),
    diffSummary: DiffSummary,
  })
  .meta({ id: 'AcceptanceContext' });
export type AcceptanceContext = z.infer<typeof AcceptanceContext>;

export const ProfileChoice = z
  .object({
    name: z.string(),
    description: z.string(),
    problem: z.string().optional().meta({ description: 'Why it cannot be used in this folder.' }),
  })
  .meta({ id: 'ProfileChoice' });
export type ProfileChoice = z.infer<typeof ProfileChoice>;

/** "Verify before done", as a chat keeps it. */
export const Verification = z.object({
  /** A name or a path. */
  profile: z.string(),
  /** When it was chosen. Earlier runs no longer bind the chat. */
  since: z.string(),
  testCommand: z.string().optional(),
  risk: Risk.optional(),
  evidenceFolder: z.string().optional(),
  /** For the analytics. */
  recipe: z.string().optional(),
  /** The frozen profile in words, for the system text. */
  brief: z.string().optional(),
});
export type Verification = z.infer<typeof Verification>;
