import * as z from 'zod';
import { AcceptanceContext } from './acceptance.ts';
import { Id, JsonObject, PageQuery, sortBy, Timestamp } from './common.ts';
import { InstallContext } from './install.ts';
import { LessonContext, LessonText, RuleContext } from './learning-tasks.ts';
import { RuleScope } from './permission.ts';
import { ConfirmationContext, DriftContext, FixContext, GateContext } from './pipeline-tasks.ts';
import { PairingContext } from './signal.ts';
import { PipelineStage } from './stage.ts';
import { ToolAnnotations, ToolPreview } from './tool.ts';

export const Priority = z.enum(['critical', 'high', 'medium', 'low']).meta({ id: 'Priority' });
export type Priority = z.infer<typeof Priority>;

export const TaskType = z
  .enum(['approval', 'review', 'decision', 'manual_action', 'fix_required'])
  .meta({ id: 'TaskType' });
export type TaskType = z.infer<typeof TaskType>;

export const TaskStatus = z
  .enum(['pending', 'claimed', 'in_progress', 'completed', 'expired', 'escalated'])
  .meta({ id: 'TaskStatus' });
export type TaskStatus = z.infer<typeof TaskStatus>;

export const TaskDecision = z
  .enum(['approved', 'rejected', 'deferred', 'escalated'])
  .meta({ id: 'TaskDecision' });
export type TaskDecision = z.infer<typeof TaskDecision>;

const described = { summary: z.string(), details: z.string().optional() };

const fromCall = {
  ...described,
  chatId: z.string(),
  chatTitle: z.string(),
  callId: z.string(),
  extension: z.string(),
  fromApp: z.boolean().optional().meta({ description: 'An app made the call, not the model.' }),
  within: z
    .object({ chatId: z.string(), callId: z.string() })
    .optional()
    .meta({ description: 'The call that started the subagent or the code that asks.' }),
};

const aboutCall = {
  ...fromCall,
  toolId: z.string(),
  arguments: JsonObject,
  cwd: z.string(),
  preview: ToolPreview.optional(),
};

export const ToolCallContext = z
  .object({
    kind: z.literal('tool_call'),
    ...aboutCall,
    inputSchema: JsonObject,
    annotations: ToolAnnotations,
    warning: z.string().optional().meta({ description: 'Why it is asked whatever the mode.' }),
    /** The narrowest rule that covers this call. */
    suggestedRule: RuleScope,
  })
  .meta({ id: 'ToolCallContext' });
export type ToolCallContext = z.infer<typeof ToolCallContext>;

/** A call that a crash cut off. Approving runs it again; rejecting goes on without. */
export const UnknownOutcomeContext = z
  .object({ kind: z.literal('unknown_outcome'), ...aboutCall })
  .meta({ id: 'UnknownOutcomeContext' });
export type UnknownOutcomeContext = z.infer<typeof UnknownOutcomeContext>;

/** An extension's question: a form (`requestedSchema`), or a page to visit (`url`). */
export const ElicitationContext = z
  .object({
    kind: z.literal('elicitation'),
    ...fromCall,
    requestedSchema: JsonObject.optional(),
    url: z.string().optional(),
  })
  .meta({ id: 'ElicitationContext' });
export type ElicitationContext = z.infer<typeof ElicitationContext>;

/** An extension's wish to use the chat's model. `details` holds the whole prompt. */
export const SamplingContext = z
  .object({ kind: z.literal('sampling'), ...fromCall, maxTokens: z.number() })
  .meta({ id: 'SamplingContext' });
export type SamplingContext = z.infer<typeof SamplingContext>;

export const TaskContext = z
  .discriminatedUnion('kind', [
    ToolCallContext,
    UnknownOutcomeContext,
    ElicitationContext,
    SamplingContext,
    InstallContext,
    GateContext,
    FixContext,
    DriftContext,
    ConfirmationContext,
    LessonContext,
    RuleContext,
    AcceptanceContext,
    PairingContext,
  ])
  .meta({ id: 'TaskContext' });
export type TaskContext = z.infer<typeof TaskContext>;
/** The context of a question that a chat's call raises. */
export type ChatContext = Extract<TaskContext, { callId: string }>;
export type ChatTask = Task & { context: ChatContext };
export type TaskKind = TaskContext['kind'];

export const Notes = z.string().max(20_000);
export const Points = z.array(z.string().max(2000)).max(100);

export const DecisionData = z
  .looseObject({
    arguments: JsonObject.optional().meta({ description: 'Runs a tool call with these instead.' }),
    rule: RuleScope.optional().meta({ description: 'Also approves later calls in this scope.' }),
    content: JsonObject.optional().meta({ description: "The values of an elicitation's form." }),
    conditions: Points.optional().meta({
      description: "What a gate's approval expects afterwards.",
    }),
    requestedChanges: Points.optional().meta({
      description: "For the builder, with a gate's rejection.",
    }),
    severity: z.enum(['minor', 'moderate', 'major', 'critical']).optional(),
    spec: z
      .union([z.string().min(1), JsonObject])
      .optional()
      .meta({ description: "A new description, with a fix's approval." }),
    text: LessonText.optional().meta({ description: 'Accepts a lesson in these words.' }),
    isMe: z.boolean().optional().meta({ description: 'Links a paired phone to whoever approves.' }),
    escalateTo: Id.optional().meta({ description: 'Whom an escalation hands the task to.' }),
    until: z.iso.datetime({ offset: true }).optional().meta({ description: 'Ends a deferral.' }),
  })
  .meta({ id: 'DecisionData' });
export type DecisionData = z.infer<typeof DecisionData>;

export const Task = z
  .object({
    id: z.string(),
    pipelineId: z.string().nullable(),
    stageName: PipelineStage.nullable(),
    type: TaskType,
    title: z.string(),
    description: z.string().nullable(),
    context: TaskContext,
    status: TaskStatus,
    priority: Priority,
    assigneeId: z.string().nullable(),
    privateTo: z.string().nullable().meta({ description: 'The one user who can see it.' }),
    claimedAt: Timestamp.nullable(),
    claimedBy: z.string().nullable(),
    decision: TaskDecision.nullable(),
    decisionNotes: z.string().nullable(),
    decisionData: DecisionData,
    decidedAt: Timestamp.nullable(),
    decidedBy: z.string().nullable(),
    slaDeadline: Timestamp.nullable(),
    slaWarningsSent: z.number(),
    slaBreached: z.boolean(),
    escalationLevel: z.number(),
    blocksStageAdvance: z.boolean(),
    blocksPipelineId: z.string().nullable(),
    createdAt: Timestamp,
    updatedAt: Timestamp,
  })
  .meta({ id: 'Task' });
export type Task = z.infer<typeof Task>;

export function isOpen(task: Pick<Task, 'status'>): boolean {
  return task.status !== 'completed' && task.status !== 'expired';
}

export const TaskQuery = PageQuery.extend({
  status: TaskStatus.optional(),
  open: z.stringbool().optional().meta({ description: 'Whether it still waits for an answer.' }),
  priority: Priority.optional(),
  type: TaskType.optional(),
  pipelineId: Id.optional(),
  chatId: Id.optional(),
  assigneeId: Id.optional().meta({ description: 'An id, or `me`.' }),
  slaBreached: z.stringbool().optional(),
  search: z.string().max(200).optional(),
  sort: sortBy([
    'created_at',
    'updated_at',
    'sla_deadline',
    'priority',
    'title',
    'status',
    'type',
    'decided_at',
    'escalation_level',
  ]),
});
export type TaskQuery = z.infer<typeof TaskQuery>;

export const Answer = z
  .object({
    decision: TaskDecision,
    notes: Notes.optional(),
    decisionData: DecisionData.optional(),
  })
  .meta({ id: 'Answer' });
export type Answer = z.infer<typeof Answer>;

export const BulkAnswer = z.object({
  action: z.enum(['approve', 'reject', 'defer']),
  taskIds: z.array(Id).min(1).max(1000),
  notes: Notes.optional(),
});
export type BulkAnswer = z.infer<typeof BulkAnswer>;

export const BulkOutcome = z
  .object({
    succeeded: z.array(z.string()),
    failed: z.array(z.object({ taskId: z.string(), error: z.string() })),
  })
  .meta({ id: 'BulkOutcome' });
export type BulkOutcome = z.infer<typeof BulkOutcome>;

export const TaskStats = z
  .object({
    pending: z.number(),
    inProgress: z.number(),
    blocked: z.number(),
    avgWaitTimeMinutes: z.number(),
    slaBreaches: z.number(),
    byPriority: z.record(Priority, z.number()),
    byType: z.record(TaskType, z.number()),
  })
  .meta({ id: 'TaskStats' });
export type TaskStats = z.infer<typeof TaskStats>;
