// The contexts of the questions that a pipeline raises.
import * as z from 'zod';
import { DiffSummary, Grade, TestResults } from './evidence.ts';
import { DeployTarget, PipelineStage } from './stage.ts';

const fromPipeline = {
  summary: z.string(),
  details: z.string().optional(),
  pipelineName: z.string(),
};

export const GateContext = z
  .object({
    kind: z.literal('gate'),
    ...fromPipeline,
    approvalId: z.string(),
    leadsTo: PipelineStage,
    deploysTo: DeployTarget.optional().meta({ description: 'Where an approval deploys.' }),
    /** The build that is shown. An approval holds for it alone. */
    build: z.object({ version: z.number(), checksum: z.string() }).optional(),
    url: z.string().optional().meta({ description: 'Where this stage has deployed it.' }),
    requiredApprovers: z.number(),
    approvers: z.array(z.object({ id: z.string(), name: z.string() })),
    testResults: TestResults.optional(),
    grade: Grade.optional(),
    diffSummary: DiffSummary.optional().meta({ description: 'Without its patches.' }),
    relatedAssets: z.array(z.string()),
    lessons: z
      .array(z.object({ id: z.string(), theme: z.string(), text: z.string() }))
      .optional()
      .meta({ description: 'Accepted lessons, for the review to check.' }),
  })
  .meta({ id: 'GateContext' });
export type GateContext = z.infer<typeof GateContext>;

/** A stage cannot go on. Approving tries again, and rejecting fails the pipeline. */
export const FixContext = z
  .object({
    kind: z.literal('fix'),
    ...fromPipeline,
    cause: z.enum(['no_description', 'rejected', 'tests_failed', 'error']),
    requestedChanges: z.array(z.string()).optional(),
    testResults: TestResults.optional(),
  })
  .meta({ id: 'FixContext' });
export type FixContext = z.infer<typeof FixContext>;

/** The description of a published server has changed. Approving rebuilds it. */
export const DriftContext = z
  .object({
    kind: z.literal('drift'),
    ...fromPipeline,
    breakingChanges: z.array(z.string()),
    otherChanges: z.array(z.string()),
  })
  .meta({ id: 'DriftContext' });
export type DriftContext = z.infer<typeof DriftContext>;

export const PipelineAction = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('deploy'), target: DeployTarget, version: z.string() }),
    z.object({
      type: z.literal('advance'),
      targetStage: PipelineStage,
      skipValidation: z.boolean(),
      notes: z.string().optional(),
    }),
  ])
  .meta({ id: 'PipelineAction' });
export type PipelineAction = z.infer<typeof PipelineAction>;

/** An MCP client that cannot ask the person wants this done. Approving does it. */
export const ConfirmationContext = z
  .object({ kind: z.literal('confirmation'), ...fromPipeline, action: PipelineAction })
  .meta({ id: 'ConfirmationContext' });
export type ConfirmationContext = z.infer<typeof ConfirmationContext>;
