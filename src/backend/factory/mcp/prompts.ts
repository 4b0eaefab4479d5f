import * as z from 'zod';
import type { AuditEntry } from '../../../contracts/audit.ts';
import { DeployTarget } from '../../../contracts/stage.ts';
import { parseInput } from '../../base/errors.ts';
import { listTasks } from '../../decisions/listing.ts';
import { taskInBrief, testsOf } from '../../decisions/task-text.ts';
import type { BuiltInPrompt } from '../../extensions/builtins/built-in.ts';
import { getTestReport } from '../assets/assets.ts';
import { findBuild } from '../assets/builds.ts';
import { listAgents } from '../oversight/agents.ts';
import { listTimeline } from '../oversight/audit.ts';
import { listBlockers } from '../oversight/blockers.ts';
import { pipelineInBrief, pipelineInFull } from '../pipelines/pipeline-text.ts';
import { getPipeline } from '../pipelines/pipelines.ts';
import { brokenRules } from '../pipelines/rules.ts';
import { plural } from '../../base/plural.ts';
import { approvalFor } from '../servers/deployments.ts';
import { getServer, listServers } from '../servers/status.ts';
import { pipelineAt, PipelineId } from './desk.ts';
import type { Desk, OpenDesk } from './desk.ts';
import { assetLines } from './reading-tools.ts';

const FIRST_PAGE = { page: 1, limit: 100 };

function section(title: string, lines: string[]): string {
  return `## ${title}\n${lines.join('\n') || 'None.'}`;
}

async function testLines({ store, actor }: Desk, pipelineId: string): Promise<string[]> {
  const report = await getTestReport(store, actor, pipelineId);
  if (!report) return [];
  const layers = report.layers.map(
    ({ title, status, reason }) => `- ${title}: ${status}${reason ? ` (${reason})` : ''}`,
  );
  return [testsOf({ testResults: report.results }) ?? '', ...layers];
}

async function reviewServer(
  desk: Desk,
  { server_name }: { server_name: string },
): Promise<string[]> {
  const row = await pipelineAt(desk, server_name);
  return [
    `Review the MCP server ${row.name}, and recommend approval or rejection with your reasons.`,
    section('Status', [pipelineInFull(await getPipeline(desk.store, desk.actor, row.id))]),
    section('Tests', await testLines(desk, row.id)),
    section('Assets', await assetLines(desk, row.id)),
    section('Standards that it misses', await brokenRules(desk.store.db, row, 'review')),
    section('Checklist', [
      '- Do the tests pass, and does any skipped layer matter?',
      '- Would a model pick the right tool from its name and description?',
      '- Are the tools that write or delete marked as such?',
      '- Do the README and TOOLS.md tell a new user enough?',
    ]),
  ];
}

async function whatNeedsAttention(
  { store, actor }: Desk,
  { scope = 'all' }: { scope?: string },
): Promise<string[]> {
  const priority = scope === 'critical-only' ? 'critical' : undefined;
  const assigneeId = scope === 'my-tasks' ? 'me' : undefined;
  const { items } = await listTasks(store, actor, {
    ...FIRST_PAGE,
    open: true,
    priority,
    assigneeId,
  });
  const blockers = (await listBlockers(store, actor)).filter(
    (each) => !priority || each.priority === priority,
  );
  const servers = (await listServers(store, actor)).filter(
    ({ health }) => health === 'degraded' || health === 'failing',
  );
  const agents = (await listAgents(store, actor)).filter(
    ({ status }) => status === 'error' || status === 'offline',
  );
  return [
    'Tell me what needs my attention, the most urgent first, and suggest the next action for each.',
    section('Past their deadline', items.filter((task) => task.slaBreached).map(taskInBrief)),
    section('Waiting', items.filter((task) => !task.slaBreached).map(taskInBrief)),
    section(
      'Blocked pipelines',
      blockers.map((each) => `- ${each.pipelineName}: ${each.title}. ${each.suggestedAction}`),
    ),
    section(
      'Servers in trouble',
      servers.map(({ name, health }) => `- ${name}: ${health}`),
    ),
    section(
      'Agents in trouble',
      agents.map(({ name, status }) => `- ${name}: ${status}`),
    ),
  ];
}

async function deployChecklist(
  desk: Desk,
  { pipeline_id, target }: { pipeline_id: string; target: DeployTarget },
): Promise<string[]> {
  const { store, actor } = desk;
  const row = await pipelineAt(desk, pipeline_id);
  const { deployments, variables, lastTestRun, metrics } = await getServer(store, actor, row.slug);
  const build = await findBuild(store.db, row.buildId);
  const unset = variables.filter(({ isSet }) => !isSet).map(({ name }) => name);
  const serving = deployments[target];
  const item = (isMet: unknown, text: string): string => `- [${isMet ? 'x' : ' '}] ${text}`;
  return [
    `Go through this checklist with me before ${row.name} is deployed to ${target}.`,
    section('Checklist', [
      item(lastTestRun && !lastTestRun.failed, 'The tests pass.'),
      item(
        build && (await approvalFor(store.db, build, target)),
        `The build is approved for ${target}.`,
      ),
      ...['README.md', 'TOOLS.md', '.env.example'].map((name) =>
        item(build?.manifest[name], `It has a ${name}.`),
      ),
      item(
        unset.length === 0,
        `Its secrets are set. ${unset.length > 0 ? `Not set: ${unset.join(', ')}.` : ''}`.trim(),
      ),
      item(
        metrics.calls,
        `It has been tried: ${plural(metrics.calls, 'call')} in a day, ${plural(metrics.errors, 'error')}, ${metrics.avgLatencyMs} ms on average.`,
      ),
      item(
        serving,
        serving
          ? `A rollback returns to build ${serving.version}.`
          : 'There is a version to roll back to.',
      ),
    ]),
    section('Tests', await testLines(desk, row.id)),
  ];
}

function auditLine({ createdAt, action, actorName }: AuditEntry): string {
  return `- ${createdAt} ${action} by ${actorName}`;
}

async function retrospective(
  desk: Desk,
  { pipeline_id }: { pipeline_id: string },
): Promise<string[]> {
  const { store, actor } = desk;
  const pipeline = await getPipeline(store, actor, (await pipelineAt(desk, pipeline_id)).id);
  const timed = pipeline.stages.filter(({ durationSeconds }) => durationSeconds !== null);
  const slowest = timed.sort((a, b) => Number(b.durationSeconds) - Number(a.durationSeconds));
  const rejected = pipeline.tasks.filter(({ decision }) => decision === 'rejected');
  const { items } = await listTimeline(store, actor, pipeline.id, FIRST_PAGE);
  return [
    `Write a retrospective of ${pipeline.name}: where the time went, how good the result is, and the lessons for the next one.`,
    section('Result', [pipelineInBrief(pipeline)]),
    section(
      'Stages, the slowest first',
      slowest.map((stage) => `- ${stage.stageName}: ${stage.durationSeconds} s`),
    ),
    section(
      'Rejections',
      rejected.map(({ title, decisionNotes }) => `- ${title}: ${decisionNotes ?? 'no reason'}`),
    ),
    section('Timeline', items.toReversed().map(auditLine)),
  ];
}

export function factoryPrompts(open: OpenDesk): BuiltInPrompt[] {
  const prompt = <Shape extends Record<string, z.ZodType>>(
    name: string,
    description: string,
    shape: Shape,
    write: (desk: Desk, input: z.output<z.ZodObject<Shape>>) => Promise<string[]>,
  ): BuiltInPrompt => ({
    name,
    description,
    arguments: Object.entries(shape).map(([key, schema]) => ({
      name: key,
      description: schema.description,
      required: !(schema instanceof z.ZodOptional),
    })),
    async write(input, caller) {
      // Hosts send an argument that was left blank as an empty string.
      const given = Object.fromEntries(Object.entries(input).filter(([, value]) => value));
      return (await write(await open(caller), parseInput(z.object(shape), given))).join('\n\n');
    },
  });
  const pipeline_id = PipelineId;
  const scope = z
    .enum(['all', 'my-tasks', 'critical-only'])
    .optional()
    .describe('all, my-tasks or critical-only');
  return [
    prompt(
      'review_server',
      'Gathers what a review of a server needs.',
      { server_name: z.string().describe("The server's slug") },
      reviewServer,
    ),
    prompt(
      'whats_needs_attention',
      'Sums up what waits for a person.',
      { scope },
      whatNeedsAttention,
    ),
    prompt(
      'deploy_checklist',
      'Checks a server before a deployment.',
      { pipeline_id, target: z.enum(DeployTarget.options).describe('staging or production') },
      deployChecklist,
    ),
    prompt('pipeline_retrospective', 'Looks back on a pipeline.', { pipeline_id }, retrospective),
  ];
}
