// The agents that work on pipelines: our own workers, and outside ones that send heartbeats.
import * as z from 'zod';
import { Id, JsonObject, Timestamp } from './common.ts';

export const AgentStatus = z
  .enum(['idle', 'active', 'error', 'offline'])
  .meta({ id: 'AgentStatus' });
export type AgentStatus = z.infer<typeof AgentStatus>;

export const AgentType = z.enum(['ai_builder', 'test_runner', 'deployer', 'monitor']);
export type AgentType = z.infer<typeof AgentType>;

export const AgentHealth = z
  .object({
    uptimeSeconds: z.number(),
    tasksCompleted24h: z.number(),
    errorRate: z.number(),
    lastHeartbeat: Timestamp,
  })
  .meta({ id: 'AgentHealth' });
export type AgentHealth = z.infer<typeof AgentHealth>;

export const WorkerAgent = z
  .object({
    id: z.string(),
    name: z.string(),
    type: AgentType,
    status: AgentStatus,
    currentTaskId: z.string().nullable(),
    currentPipelineId: z.string().nullable(),
    health: AgentHealth,
    capabilities: z.array(z.string()),
    config: JsonObject,
    tasksCompletedTotal: z.number(),
    avgTaskDurationSeconds: z.number().nullable(),
    createdAt: Timestamp,
    updatedAt: Timestamp,
  })
  .meta({ id: 'Agent' });
export type WorkerAgent = z.infer<typeof WorkerAgent>;

export const Heartbeat = z.object({
  status: AgentStatus,
  metrics: JsonObject.optional(),
  currentTaskId: Id.nullish(),
});
export type Heartbeat = z.infer<typeof Heartbeat>;
