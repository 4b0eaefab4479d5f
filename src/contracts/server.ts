// The MCP servers that pipelines build and deploy.
import * as z from 'zod';
import { Timestamp } from './common.ts';
import { TestResults } from './evidence.ts';
import { DeployTarget, PipelineStage } from './stage.ts';

export const DeploymentInfo = z
  .object({
    version: z.string(),
    deployedAt: Timestamp,
    url: z.string(),
    status: z.enum(['running', 'stopped', 'failed']).meta({
      description: '`running` answers calls, starting on demand. `stopped` is archived.',
    }),
  })
  .meta({ id: 'DeploymentInfo' });
export type DeploymentInfo = z.infer<typeof DeploymentInfo>;

export const Deployment = z
  .object({
    id: z.string(),
    pipelineId: z.string(),
    target: DeployTarget,
    version: z.string(),
    checksum: z.string(),
    status: z.enum(['starting', 'live', 'replaced', 'failed']),
    approvalId: z.string().nullable().meta({ description: 'Null for a rollback or a redeploy.' }),
    error: z.string().nullable(),
    createdBy: z.string(),
    createdAt: Timestamp,
    deployedAt: Timestamp.nullable(),
  })
  .meta({ id: 'Deployment' });
export type Deployment = z.infer<typeof Deployment>;

export const ServerStatus = z
  .object({
    name: z.string(),
    title: z.string(),
    pipelineId: z.string(),
    stage: PipelineStage,
    health: z.enum(['healthy', 'degraded', 'failing', 'unknown']),
    deployments: z.object({
      staging: DeploymentInfo.nullable(),
      production: DeploymentInfo.nullable(),
    }),
    lastTestRun: TestResults.nullable(),
    metrics: z.object({ calls: z.number(), errors: z.number(), avgLatencyMs: z.number() }).meta({
      description: 'Over the last 24 hours.',
    }),
  })
  .meta({ id: 'ServerStatus' });
export type ServerStatus = z.infer<typeof ServerStatus>;

export const ToolMetrics = z
  .object({
    target: DeployTarget,
    tool: z.string(),
    calls: z.number(),
    errors: z.number(),
    avgLatencyMs: z.number(),
    maxLatencyMs: z.number(),
    lastCalledAt: Timestamp,
  })
  .meta({ id: 'ToolMetrics' });
export type ToolMetrics = z.infer<typeof ToolMetrics>;

export const Publication = z
  .object({
    version: z.string(),
    tarballAssetId: z.string(),
    serverJsonAssetId: z.string(),
    dockerfileAssetId: z.string(),
    installLink: z.string(),
    snippets: z.array(z.object({ client: z.string(), file: z.string(), text: z.string() })),
    starterQuestions: z.array(z.string()),
    publishedAt: Timestamp,
  })
  .meta({ id: 'Publication' });
export type Publication = z.infer<typeof Publication>;

export const ServerDetail = ServerStatus.extend({
  history: z.array(Deployment).meta({ description: 'The latest first.' }),
  rollbackVersions: z.object({ staging: z.string().nullable(), production: z.string().nullable() }),
  tools: z.array(ToolMetrics),
  variables: z.array(z.object({ name: z.string(), isSet: z.boolean() })).meta({
    description: 'The credentials that it can use, and any other variable that is set.',
  }),
  publication: Publication.nullable(),
}).meta({ id: 'ServerDetail' });
export type ServerDetail = z.infer<typeof ServerDetail>;

export const DeployRequest = z.object({
  target: DeployTarget,
  version: z.string().max(50).optional().meta({ description: 'By default the latest build.' }),
});
export type DeployRequest = z.infer<typeof DeployRequest>;
