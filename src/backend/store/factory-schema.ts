import type { Generated } from 'kysely';
import type { Approval } from '../../contracts/approval.ts';
import type { Asset } from '../../contracts/asset.ts';
import type { Notification } from '../../contracts/notification.ts';
import type { Pipeline, PipelineStageRecord } from '../../contracts/pipeline.ts';
import type { Deployment } from '../../contracts/server.ts';
import type { DeployTarget, PipelineStage } from '../../contracts/stage.ts';
import type { WorkerAgent } from '../../contracts/worker-agent.ts';
import type { Flag, Json, Time } from './columns.ts';

interface Pipelines extends Omit<Pipeline, 'config' | 'metadata' | 'slaDeadline' | 'progress'> {
  stageOrder: number;
  priorityRank: number;
  /** An owner or an admin gave its description, which may then refer to local files. */
  isTrusted: Flag;
  /** Counts each entry of a stage. Work that was begun in an earlier visit can write nothing. */
  visit: number;
  /** The stage has work that is not done, and waits for nobody. */
  hasWork: Flag;
  buildId: string | null;
  config: Json;
  metadata: Json;
  /** What the builder is asked to change. */
  rework: Json | null;
  /** The results of the current build's tests. */
  tested: Json | null;
  publication: Json | null;
}

type Stages = Pick<
  PipelineStageRecord,
  | 'id'
  | 'pipelineId'
  | 'stageName'
  | 'stageOrder'
  | 'status'
  | 'enteredAt'
  | 'completedAt'
  | 'createdAt'
>;

interface Approvals extends Omit<Approval, 'conditions'> {
  leadsTo: PipelineStage;
  conditions: Json;
  buildId: string | null;
}

interface Assets extends Omit<Asset, 'storageKey' | 'metadata'> {
  isLatest: Flag;
  metadata: Json;
}

interface Builds {
  id: string;
  pipelineId: string;
  version: number;
  checksum: string;
  /** The last build that a person had answered for, which `diff` starts from. */
  baseBuildId: string | null;
  createdAt: Time;
  facts: Json;
  diff: Json | null;
  /** The checksum of each file, by its path. */
  manifest: Json;
}

interface ToolMetrics {
  pipelineId: string;
  target: DeployTarget;
  tool: string;
  hour: Time;
  calls: number;
  errors: number;
  totalMs: number;
  maxMs: number;
  lastCalledAt: Time;
}

interface Agents extends Pick<
  WorkerAgent,
  | 'id'
  | 'name'
  | 'type'
  | 'status'
  | 'currentTaskId'
  | 'currentPipelineId'
  | 'createdAt'
  | 'updatedAt'
> {
  isOwn: Flag;
  metrics: Json;
  taskSince: Time | null;
  onlineSince: Time;
  lastHeartbeat: Time;
}

interface Notifications extends Omit<
  Notification,
  'data' | 'channels' | 'deliveredVia' | 'read' | 'dismissed'
> {
  data: Json;
  /** Both leave out the dashboard. */
  channels: Json;
  deliveredVia: Generated<Json>;
}

export interface FactoryTables {
  pipelines: Pipelines;
  stages: Stages;
  approvals: Approvals;
  /** Compressed with gzip. The checksum is of the content as it was. */
  /** Once it is in a bucket, `content` is empty. */
  blobs: { checksum: string; content: Uint8Array; bucket: string | null };
  assets: Assets;
  builds: Builds;
  pipelineChats: { pipelineId: string; purpose: string; chatId: string };
  deployments: Deployment & { buildId: string };
  toolMetrics: ToolMetrics;
  /** `failure` says why the live version last failed to start, if it did. */
  serverStates: { pipelineId: string; target: DeployTarget; failure: string | null; log: string };
  /** The values are secrets, and are not in the store. `origin` is the API's when each was set. */
  serverVariables: { pipelineId: string; name: string; origin: string | null; changedAt: Time };
  agents: Agents;
  agentRuns: { agentId: string; finishedAt: Time; milliseconds: number; failed: Flag };
  notifications: Notifications;
}
