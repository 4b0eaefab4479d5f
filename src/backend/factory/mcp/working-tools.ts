// The tools that start work. None of them gets a build past a gate.
import * as z from 'zod';
import { TestType } from '../../../contracts/evidence.ts';
import { NewPipeline, PipelineTemplate } from '../../../contracts/pipeline.ts';
import { Priority } from '../../../contracts/task.ts';
import { parseInput } from '../../base/errors.ts';
import { prioritiseTask } from '../../decisions/handling.ts';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltInTool } from '../../extensions/builtins/built-in.ts';
import { updatePipeline } from '../pipelines/changing.ts';
import { specFrom } from '../pipelines/config.ts';
import { pipelineInBrief } from '../pipelines/pipeline-text.ts';
import { createPipeline } from '../pipelines/pipelines.ts';
import { requestTests } from '../stages/requests.ts';
import { pipelineAt, PipelineId } from './desk.ts';
import type { OpenDesk } from './desk.ts';

const annotations = { readOnlyHint: false, destructiveHint: false, openWorldHint: false };
const priorities = z.enum(Priority.options);

export function workingTools(open: OpenDesk): BuiltInTool[] {
  const create = defineTool(
    z.object({
      name: z.string(),
      platform: z.string().describe('The service behind the API, such as shopify'),
      template: z.enum(PipelineTemplate.options).default('mcp-server-standard'),
      priority: priorities.default('medium'),
      spec: z
        .union([z.string(), z.looseObject({})])
        .optional()
        .describe("The API's description: a URL, a path or its text"),
      base_url: z.string().optional().describe("Replaces the description's server"),
    }),
    {
      name: 'factory_create_pipeline',
      title: 'Create a pipeline',
      description: 'Starts a pipeline that builds and tests an MCP server, up to its review.',
      annotations: { ...annotations, openWorldHint: true },
      async run({ spec, base_url: baseUrl, ...facts }, run) {
        const { store, actor } = await open(run);
        const config = { spec: spec && specFrom(spec, run.cwd, run.paths), baseUrl };
        const pipeline = await createPipeline(
          store,
          actor,
          parseInput(NewPipeline, { ...facts, config }),
        );
        return textResult(`Created:\n${pipelineInBrief(pipeline)}`);
      },
    },
  );

  const runTests = defineTool(
    z.object({
      pipeline_id: PipelineId,
      test_type: TestType.default('all'),
      environment: z
        .enum(['local', 'ci'])
        .default('ci')
        .describe("Both run on the factory's worker"),
    }),
    {
      name: 'factory_run_tests',
      title: 'Run tests',
      description:
        "Starts the tests of a pipeline's current build. Its status then has the results.",
      annotations: { ...annotations, idempotentHint: true },
      async run({ pipeline_id, test_type }, run) {
        const desk = await open(run);
        const { id, name } = await pipelineAt(desk, pipeline_id);
        await requestTests(desk.store, desk.actor, id, test_type);
        return textResult(
          `The tests of ${name} have started. Their results will be at factory://pipelines/${id}/test-results.`,
        );
      },
    },
  );

  const assignPriority = defineTool(
    z.object({
      entity_type: z.enum(['pipeline', 'task']),
      entity_id: z.string(),
      priority: priorities,
      reason: z.string().max(20_000).optional(),
    }),
    {
      name: 'factory_assign_priority',
      title: 'Set a priority',
      description: 'Sets the priority of a pipeline or a task, which moves its deadline.',
      annotations: { ...annotations, idempotentHint: true },
      async run({ entity_type, entity_id, priority, reason }, run) {
        const desk = await open(run);
        const { store, actor } = desk;
        const changed =
          entity_type === 'task'
            ? await prioritiseTask(store, actor, entity_id, { priority, reason })
            : await updatePipeline(
                store,
                actor,
                (await pipelineAt(desk, entity_id)).id,
                { priority },
                reason,
              );
        const due = changed.slaDeadline ? ` It is due at ${changed.slaDeadline}.` : '';
        return textResult(`The ${entity_type} now has ${priority} priority.${due}`);
      },
    },
  );

  return [create, runTests, assignPriority];
}
