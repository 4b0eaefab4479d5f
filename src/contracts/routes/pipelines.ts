import * as z from 'zod';
import { AuditEntry } from '../audit.ts';
import { PageQuery } from '../common.ts';
import { DiffSummary, TestReport, TestType } from '../evidence.ts';
import {
  Advance,
  Advanced,
  LogLine,
  NewPipeline,
  Pipeline,
  PipelineChange,
  PipelineDetail,
  PipelineQuery,
  PipelineStageRecord,
  PipelineTemplateConfig,
} from '../pipeline.ts';
import type { RouteTable } from './route.ts';

export const pipelineRoutes = {
  listTemplates: {
    method: 'get',
    path: '/v1/templates',
    needs: 'pipelines:read',
    summary: 'The templates of pipelines',
    data: z.array(PipelineTemplateConfig),
  },
  listPipelines: {
    method: 'get',
    path: '/v1/pipelines',
    needs: 'pipelines:read',
    summary: 'List pipelines, the latest first',
    query: PipelineQuery,
    page: Pipeline,
  },
  createPipeline: {
    method: 'post',
    path: '/v1/pipelines',
    needs: 'pipelines:write',
    summary: 'Start a pipeline',
    body: NewPipeline,
    isLarge: true,
    data: Pipeline,
    status: 201,
  },
  createExamplePipeline: {
    method: 'post',
    path: '/v1/pipelines/example',
    needs: 'pipelines:write',
    summary: 'Start a pipeline for the bundled example API',
    data: Pipeline,
    status: 201,
  },
  getPipeline: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId',
    needs: 'pipelines:read',
    summary: 'Read a pipeline, with its stages and tasks',
    data: PipelineDetail,
  },
  updatePipeline: {
    method: 'patch',
    path: '/v1/pipelines/:pipelineId',
    needs: 'pipelines:write',
    summary: 'Change, pause, resume or restore a pipeline. A new description builds it again',
    body: PipelineChange,
    isLarge: true,
    data: Pipeline,
  },
  deletePipeline: {
    method: 'delete',
    path: '/v1/pipelines/:pipelineId',
    needs: 'pipelines:write',
    summary: 'Archive a pipeline and stop its servers. `archive=false` deletes it for good',
    query: z.object({ archive: z.stringbool().default(true) }),
  },
  listStages: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId/stages',
    needs: 'pipelines:read',
    summary: 'The eight stages of a pipeline',
    data: z.array(PipelineStageRecord),
  },
  advanceStage: {
    method: 'post',
    path: '/v1/pipelines/:pipelineId/stages/advance',
    needs: 'pipelines:write',
    summary: 'Move a pipeline on. A refusal is CONFLICT, with `details.reasons`',
    body: Advance,
    data: Advanced,
  },
  rebuildPipeline: {
    method: 'post',
    path: '/v1/pipelines/:pipelineId/rebuild',
    needs: 'pipelines:write',
    summary: 'Read the description again and make a new build. What is deployed keeps serving',
    data: Pipeline,
  },
  runTests: {
    method: 'post',
    path: '/v1/pipelines/:pipelineId/tests',
    needs: 'pipelines:write',
    summary: 'Test the current build again. `pipeline.tested` tells when that is done',
    body: z.object({ testType: TestType.optional() }),
    data: Pipeline,
  },
  getTestReport: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId/tests',
    needs: 'assets:read',
    summary: 'The latest test report, layer by layer, or null',
    data: TestReport.nullable(),
  },
  getBuildDiff: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId/diff',
    needs: 'assets:read',
    summary: 'What the current build changes from the last one that a person answered for',
    query: z.object({
      path: z
        .string()
        .max(1000)
        .optional()
        .meta({ description: 'Only this file, with its patch. Without it, no patches.' }),
    }),
    data: DiffSummary,
  },
  listLogLines: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId/logs',
    needs: 'pipelines:read',
    summary: 'The last 1,000 lines that its stages logged. More come as `pipeline.log`',
    data: z.array(LogLine),
  },
  listTimeline: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId/timeline',
    needs: 'pipelines:read',
    summary: 'What has happened to a pipeline, the latest first',
    query: PageQuery,
    page: AuditEntry,
  },
} as const satisfies RouteTable;
