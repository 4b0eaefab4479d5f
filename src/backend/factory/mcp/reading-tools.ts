import * as z from 'zod';
import type { Pipeline } from '../../../contracts/pipeline.ts';
import { Priority } from '../../../contracts/task.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { listTasks } from '../../decisions/listing.ts';
import { taskInBrief, taskInFull } from '../../decisions/task-text.ts';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltInTool } from '../../extensions/builtins/built-in.ts';
import { listAssets } from '../assets/assets.ts';
import { listBlockers } from '../oversight/blockers.ts';
import { ENTITY_TYPES, searchFactory } from '../oversight/search.ts';
import { pipelineInBrief, pipelineInFull } from '../pipelines/pipeline-text.ts';
import { getPipeline, listPipelines } from '../pipelines/pipelines.ts';
import { plural } from '../../base/plural.ts';
import { limitOf, pipelineAt, PipelineId } from './desk.ts';
import type { Desk, OpenDesk } from './desk.ts';

const MAX_LISTED = 50;
const annotations = { readOnlyHint: true, openWorldHint: false };

function listing(noun: string, total: number, entries: string[]): ToolResult {
  const shown = entries.length < total ? `, ${entries.length} shown` : '';
  return textResult([`${plural(total, noun)}${shown}.`, ...entries].join('\n\n'));
}

async function idAt(desk: Desk, idOrSlug: string | undefined): Promise<string | undefined> {
  return idOrSlug ? (await pipelineAt(desk, idOrSlug)).id : undefined;
}

export async function assetLines({ store, actor }: Desk, pipelineId: string): Promise<string[]> {
  const query = { latest: true, page: 1, limit: MAX_LISTED };
  const { items } = await listAssets(store, actor, pipelineId, query);
  return items.map(({ name, type, version }) => `  ${name} (${type}, version ${version})`);
}

async function withDetails(desk: Desk, { id }: Pipeline): Promise<string> {
  const pipeline = await getPipeline(desk.store, desk.actor, id);
  return [pipelineInFull(pipeline), '', 'Assets:', ...(await assetLines(desk, id))].join('\n');
}

export function readingTools(open: OpenDesk): BuiltInTool[] {
  const pendingTasks = defineTool(
    z.object({
      pipeline_id: PipelineId.optional(),
      priority: z.enum(Priority.options).optional(),
      assignee: z
        .string()
        .optional()
        .describe('A user id, or "me". It leaves out unassigned tasks, which anyone may answer'),
      include_context: z.boolean().default(true).describe('With test results and details'),
      limit: limitOf(20),
    }),
    {
      name: 'factory_get_pending_tasks',
      title: 'What needs you',
      description: 'Lists the tasks that wait for a person, the most urgent first.',
      annotations,
      async run({ pipeline_id, priority, assignee: assigneeId, include_context, limit }, run) {
        const desk = await open(run);
        const query = {
          open: true,
          pipelineId: await idAt(desk, pipeline_id),
          priority,
          assigneeId,
          page: 1,
          limit,
        };
        const { items, pagination } = await listTasks(desk.store, desk.actor, query);
        return listing(
          'pending task',
          pagination.total,
          items.map(include_context ? taskInFull : taskInBrief),
        );
      },
    },
  );

  const pipelineStatus = defineTool(
    z.object({
      pipeline_id: PipelineId.optional(),
      status: z.enum(['active', 'paused', 'completed', 'failed', 'all']).default('active'),
      include_details: z.boolean().default(false).describe('With stages, tasks and assets'),
    }),
    {
      name: 'factory_get_pipeline_status',
      title: 'Pipeline status',
      description: 'Gives the stage and progress of one pipeline, or of all with a status.',
      annotations,
      async run({ pipeline_id, status, include_details }, run) {
        const desk = await open(run);
        const { store, actor } = desk;
        const describe = async (pipeline: Pipeline): Promise<string> =>
          include_details ? withDetails(desk, pipeline) : pipelineInBrief(pipeline);
        const id = await idAt(desk, pipeline_id);
        if (id) return textResult(await describe(await getPipeline(store, actor, id)));
        const query = { status: status === 'all' ? undefined : status, page: 1, limit: MAX_LISTED };
        const { items, pagination } = await listPipelines(store, actor, query);
        return listing('pipeline', pagination.total, await Promise.all(items.map(describe)));
      },
    },
  );

  const blockers = defineTool(
    z.object({
      pipeline_id: PipelineId.optional(),
      include_suggestions: z.boolean().default(true),
    }),
    {
      name: 'factory_get_blockers',
      title: 'What is stuck',
      description: 'Lists what keeps pipelines from moving, why, and what would free them.',
      annotations,
      async run({ pipeline_id, include_suggestions }, run) {
        const desk = await open(run);
        const found = await listBlockers(desk.store, desk.actor, await idAt(desk, pipeline_id));
        const shown = include_suggestions
          ? found
          : found.map((each) => ({ ...each, suggestedAction: undefined }));
        return textResult(JSON.stringify(shown));
      },
    },
  );

  const search = defineTool(
    z.object({
      query: z.string().trim().min(1).max(200),
      entity_types: z.array(z.enum(ENTITY_TYPES)).optional(),
      limit: limitOf(10),
    }),
    {
      name: 'factory_search',
      title: 'Search the factory',
      description: 'Finds pipelines, tasks, assets and audit entries that have all the words.',
      annotations,
      async run({ query, entity_types, limit }, run) {
        const { store, actor } = await open(run);
        const types = entity_types?.length ? entity_types : ENTITY_TYPES;
        return textResult(JSON.stringify(await searchFactory(store, actor, query, types, limit)));
      },
    },
  );

  return [pendingTasks, pipelineStatus, blockers, search];
}
