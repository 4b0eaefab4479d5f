import * as z from 'zod';
import { AssetType } from './asset.ts';
import { Id, JsonObject, PageQuery, sortBy, Timestamp } from './common.ts';
import { Grade, TestResults } from './evidence.ts';
import { PipelineStage } from './stage.ts';
import { Priority, Task } from './task.ts';

export const PipelineStatus = z
  .enum(['active', 'paused', 'completed', 'failed', 'archived'])
  .meta({ id: 'PipelineStatus' });
export type PipelineStatus = z.infer<typeof PipelineStatus>;

export const PipelineTemplate = z
  .enum(['mcp-server-standard', 'mcp-server-minimal', 'mcp-server-enterprise'])
  .meta({ id: 'PipelineTemplate' });
export type PipelineTemplate = z.infer<typeof PipelineTemplate>;

const CommandLine = z.string().trim().min(1).max(20_000);

export const PipelineConfig = z
  .looseObject({
    spec: z
      .union([z.string().min(1), JsonObject])
      .optional()
      .meta({
        description:
          'A path, a URL or the description itself. A large one reads back as `asset:NAME`.',
      }),
    baseUrl: z
      .url({ protocol: /^https?$/ })
      .optional()
      .meta({ description: "Replaces the description's server." }),
    existing: z
      .union([
        CommandLine,
        z.looseObject({ command: CommandLine, args: z.array(z.string()).optional() }),
        z.looseObject({ url: z.string() }),
      ])
      .optional()
      .meta({ description: 'A server to audit: its URL or its command line.' }),
    manual: z
      .boolean()
      .optional()
      .meta({ description: 'No worker runs. It is fixed at creation.' }),
    slaMinutes: z.number().positive().max(5_000_000).optional(),
    tools: z.enum(['auto', 'all']).optional(),
    useModel: z.boolean().optional().meta({ description: 'False builds by rules alone.' }),
    deployCommand: CommandLine.optional().meta({ description: 'Also deploys to another host.' }),
    publishCommand: CommandLine.optional().meta({ description: 'Pushes to a registry.' }),
  })
  .meta({ id: 'PipelineConfig' });
export type PipelineConfig = z.infer<typeof PipelineConfig>;

/** What a board shows beside the contract's fields. */
export const PipelineProgress = z
  .object({
    stageIndex: z.number(),
    progressPercent: z.number(),
    isWorking: z.boolean(),
    pendingTaskCount: z.number(),
    hasBlockers: z.boolean().meta({ description: 'Something other than a gate holds it up.' }),
    hasSlaWarning: z.boolean(),
    hasSlaBreached: z.boolean(),
    testResults: TestResults.omit({ failureDetails: true }).optional(),
    grade: Grade.optional(),
    buildVersion: z.number().optional(),
    assigneeName: z.string().optional(),
  })
  .meta({ id: 'PipelineProgress' });
export type PipelineProgress = z.infer<typeof PipelineProgress>;

export const Pipeline = z
  .object({
    id: z.string(),
    name: z.string(),
    slug: z.string(),
    template: PipelineTemplate,
    platform: z.string(),
    currentStage: PipelineStage,
    status: PipelineStatus,
    priority: Priority,
    createdBy: z.string(),
    assigneeId: z.string().nullable(),
    config: PipelineConfig,
    metadata: JsonObject,
    slaDeadline: Timestamp.nullable().meta({ description: 'The earliest of its open tasks.' }),
    startedAt: Timestamp,
    completedAt: Timestamp.nullable(),
    createdAt: Timestamp,
    updatedAt: Timestamp,
    progress: PipelineProgress,
  })
  .meta({ id: 'Pipeline' });
export type Pipeline = z.infer<typeof Pipeline>;

export const ValidationRule = z
  .object({
    type: z.enum(['test_coverage', 'tests_passing', 'required_asset', 'approval_count', 'custom']),
    config: JsonObject,
  })
  .meta({ id: 'ValidationRule' });
export type ValidationRule = z.infer<typeof ValidationRule>;

export const PipelineStageRecord = z
  .object({
    id: z.string(),
    pipelineId: z.string(),
    stageName: PipelineStage,
    stageOrder: z.number(),
    status: z.enum(['pending', 'active', 'completed', 'skipped', 'failed']),
    requiresApproval: z.boolean(),
    approvalType: z.enum(['manual', 'auto', 'conditional']),
    autoAdvance: z.boolean(),
    validationRules: z.array(ValidationRule).meta({ description: 'What it takes to enter.' }),
    enteredAt: Timestamp.nullable(),
    completedAt: Timestamp.nullable(),
    durationSeconds: z.number().nullable(),
    createdAt: Timestamp,
  })
  .meta({ id: 'PipelineStageRecord' });
export type PipelineStageRecord = z.infer<typeof PipelineStageRecord>;

export const PipelineDetail = Pipeline.extend({
  stages: z.array(PipelineStageRecord),
  tasks: z.array(Task),
  chats: z
    .array(z.object({ id: z.string(), title: z.string() }))
    .meta({ description: "Its agents' chats." }),
}).meta({ id: 'PipelineDetail' });
export type PipelineDetail = z.infer<typeof PipelineDetail>;

export const PipelineTemplateConfig = z
  .object({
    id: PipelineTemplate,
    name: z.string(),
    description: z.string(),
    stages: z.array(PipelineStage),
    defaultConfig: JsonObject,
    requiredAssets: z.array(AssetType),
    validationRules: z.array(ValidationRule),
  })
  .meta({ id: 'PipelineTemplateConfig' });
export type PipelineTemplateConfig = z.infer<typeof PipelineTemplateConfig>;

export const PipelineQuery = PageQuery.extend({
  status: PipelineStatus.optional().meta({ description: 'Without it, all but the archived.' }),
  stage: PipelineStage.optional(),
  priority: Priority.optional(),
  assigneeId: Id.optional().meta({ description: 'An id, or `me`.' }),
  search: z.string().max(200).optional(),
  sort: sortBy([
    'created_at',
    'updated_at',
    'name',
    'slug',
    'platform',
    'priority',
    'status',
    'current_stage',
    'template',
    'started_at',
    'completed_at',
  ]),
});
export type PipelineQuery = z.infer<typeof PipelineQuery>;

const Label = z.string().trim().min(1).max(200);

export const NewPipeline = z
  .object({
    name: Label,
    platform: Label,
    template: PipelineTemplate.optional(),
    config: PipelineConfig.optional(),
    priority: Priority.optional(),
    assigneeId: Id.nullish(),
  })
  .meta({ id: 'NewPipeline' });
export type NewPipeline = z.infer<typeof NewPipeline>;

export const PipelineChange = z
  .object({
    name: Label,
    priority: Priority,
    status: PipelineStatus,
    config: JsonObject.meta({ description: 'Merged into the config. Null removes a key.' }),
    assigneeId: Id.nullable(),
    metadata: JsonObject.meta({ description: 'Merged likewise.' }),
  })
  .partial()
  .meta({ id: 'PipelineChange' });
export type PipelineChange = z.infer<typeof PipelineChange>;

export const Advance = z.object({
  targetStage: PipelineStage.optional(),
  skipValidation: z.boolean().optional(),
  notes: z.string().max(20_000).optional(),
});
export type Advance = z.infer<typeof Advance>;

export const Advanced = z.object({ stage: PipelineStageRecord, tasksCreated: z.array(Task) });
export type Advanced = z.infer<typeof Advanced>;

export const LogLine = z
  .object({ seq: z.number(), time: Timestamp, stage: PipelineStage, text: z.string() })
  .meta({ id: 'LogLine' });
export type LogLine = z.infer<typeof LogLine>;

export const BlockerInfo = z
  .object({
    blockerType: z.enum(['task', 'stage', 'agent', 'dependency']),
    entityId: z.string(),
    title: z.string(),
    pipelineId: z.string(),
    pipelineName: z.string(),
    priority: Priority,
    hoursBlocked: z.number(),
    blockReason: z.string(),
    suggestedAction: z.string().optional(),
  })
  .meta({ id: 'BlockerInfo' });
export type BlockerInfo = z.infer<typeof BlockerInfo>;
