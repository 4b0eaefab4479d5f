import * as z from 'zod';
import type { Approval } from './approval.ts';
import type { Asset } from './asset.ts';
import type { Chat, Message, ToolCall } from './chat.ts';
import type { ErrorCode } from './errors.ts';
import type { TestResults, TestType } from './evidence.ts';
import type { Notification } from './notification.ts';
import type { Pipeline } from './pipeline.ts';
import type { DeployTarget, PipelineStage } from './stage.ts';
import type { Task, TaskDecision } from './task.ts';
import type { AgentHealth, AgentStatus } from './worker-agent.ts';

const Channels = z.array(z.string().max(200)).max(100);

/** What a client sends over `/v1/ws`. */
export const ClientMessage = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('subscribe'),
    channels: Channels,
    since: z.number().int().min(0).optional(),
  }),
  z.object({ type: z.literal('unsubscribe'), channels: Channels }),
  z.object({ type: z.literal('ping') }),
]);
export type ClientMessage = z.infer<typeof ClientMessage>;

export interface TaskSlaPayload {
  taskId: string;
  taskTitle: string;
  pipelineId: string | null;
  slaDeadline: string;
  minutesRemaining: number;
  escalationLevel: number;
}

interface AboutPipeline {
  pipelineId: string;
  pipelineName: string;
}

export interface DeployPayload extends AboutPipeline {
  target: DeployTarget;
  version: string;
  status: 'started' | 'succeeded' | 'failed';
  url?: string;
  error?: string;
}

/** Events from the log. Each has a `seq`, and can be replayed. */
export interface LoggedPayloads {
  'task.created': { task: Task };
  'task.claimed': { task: Task };
  'task.updated': { task: Task };
  'task.completed': { task: Task; decision: TaskDecision; decidedBy: string };
  'task.withdrawn': { task: Task };
  'task.sla_warning': TaskSlaPayload;
  'task.sla_breached': TaskSlaPayload;
  'task.escalated': TaskSlaPayload;
  /** On `chats:*` and `chat:ID`. Chat events carry the entity as it is when they are sent. */
  'chat.created': { chat: Chat };
  'chat.updated': { chat: Chat };
  'chat.deleted': { chatId: string };
  /** On `chat:ID`. */
  'chat.message_added': { message: Message };
  'chat.call_updated': { call: ToolCall };
  'chat.truncated': { chatId: string; fromPosition: number };
  /** On `config:*`. */
  'rule.created': { ruleId: string };
  'rule.revoked': { ruleId: string };
  'recipe.saved': object;
  'recipe.deleted': object;
  'schedule.created': object;
  'schedule.updated': object;
  'schedule.deleted': object;
  /** A run began, ended or was skipped. */
  'schedule.ran': object;
  'rule.suspended': { ruleId: string };
  'rule.resumed': { ruleId: string };
  /** On `pipeline:*` and `pipeline:ID`. These two carry it as it is when they are sent. */
  'pipeline.created': { pipeline: Pipeline };
  'pipeline.updated': { pipeline: Pipeline };
  'pipeline.stage_changed': AboutPipeline & {
    fromStage: PipelineStage;
    toStage: PipelineStage;
    triggeredBy: string;
  };
  'pipeline.completed': AboutPipeline & { pipeline: Pipeline };
  'pipeline.failed': AboutPipeline & { pipeline: Pipeline; reason: string };
  'pipeline.blocked': AboutPipeline & { blockedAt: PipelineStage; reason: string; taskId: string };
  'pipeline.deleted': AboutPipeline;
  'pipeline.built': { pipelineId: string; version: number; checksum: string };
  'pipeline.tested': TestResults & {
    pipelineId: string;
    testType: TestType;
    reportAssetId: string;
  };
  'pipeline.published': { pipelineId: string; version: string; checksum: string };
  'server.variables_changed': { pipelineId: string; names: string[] };
  /** On `pipeline:ID` alone. */
  'pipeline.log': { pipelineId: string; stage: PipelineStage; text: string };
  'approval.pending': { approval: Approval };
  'approval.approved': { approval: Approval };
  'approval.rejected': { approval: Approval };
  'approval.expired': { approvalId: string; pipelineId: string; reason: string };
  'asset.created': { asset: Asset };
  /** The next version of an asset. */
  'asset.updated': { asset: Asset };
  /** Also on `deploys:*`. */
  'deploy.started': DeployPayload;
  'deploy.succeeded': DeployPayload;
  'deploy.failed': DeployPayload;
  /** On `agents:*`. `agents:health` lacks the changes between idle and active. */
  'agent.status_changed': {
    agentId: string;
    agentName: string;
    fromStatus: AgentStatus;
    toStatus: AgentStatus;
    currentTaskId: string | null;
  };
  'agent.heartbeat': {
    agentId: string;
    agentName: string;
    status: AgentStatus;
    health: AgentHealth;
  };
  /** On `notifications:me`. */
  'notification.created': { notification: Notification };
  'notification.read': { userId: string };
  /** On `feedback:*`. */
  'feedback.received': {
    feedbackId: string;
    pipelineId: string | null;
    modalType: string;
    decision: string | null;
  };
  'lesson.updated': { lessonId: string };
  'feedback.recording_changed': { decisions: boolean; behaviour: boolean };
  'feedback.erased': { what: string };
  'feedback.processed': LoggedPayloads['feedback.received'];
}

export interface StreamedPart {
  type: 'text' | 'reasoning';
  text: string;
}

export interface CallDraft {
  callId: string;
  toolId: string;
  extension: string;
  appUri: string;
  text: string;
}

/** Signals of the moment, which are not stored. */
export interface LivePayloads {
  /**
   * More of the reply that will be stored as `messageId`. Append each part, joining it to the last
   * one if their types match. With `reset`, these parts replace what came before: that is how a
   * late subscriber catches up, and how a failed attempt is taken back.
   */
  'chat.delta': { chatId: string; messageId: string; parts: StreamedPart[]; reset: boolean };
  /** More of the JSON arguments of a call with an app, which will be stored as `callId`. */
  'chat.call_draft': CallDraft & { chatId: string };
  /** What a turn is busy with when it is not the model or a tool, or null when that is over. */
  'chat.activity': { chatId: string; text: string | null };
  'chat.call_progress': {
    chatId: string;
    callId: string;
    /** More of a command's output, to append. */
    output?: string;
    progress?: number;
    total?: number;
    message?: string;
  };
  /** On `config:*`: read that subject again. */
  'config.changed': { subject: 'settings' | 'extensions' | 'permissions' };
}

type Envelopes<Payloads, Extra> = {
  [Type in keyof Payloads]: {
    type: Type;
    timestamp: string;
    channel: string;
    data: Payloads[Type];
  } & Extra;
}[keyof Payloads];

export type ServerEvent =
  Envelopes<LoggedPayloads, { seq: number }> | Envelopes<LivePayloads, { seq?: undefined }>;

export type ServerMessage =
  | ServerEvent
  /** `head` is the latest `seq`, for a client that has seen none to resume from. */
  | { type: 'subscribed'; channels: string[]; head: number }
  | { type: 'pong' }
  | { type: 'error'; error: { code: ErrorCode; message: string } };
