// Grades a server that someone else wrote. It calls nothing that may change anything.
import { Validator } from '@cfworker/json-schema';
import type { Grade, TestCheck, TestLayer, TestReport } from '../../../contracts/evidence.ts';
import type { PipelineConfig } from '../../../contracts/pipeline.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { parseCommandLine } from '../../extensions/config/command-line.ts';
import { existingUrl } from '../pipelines/config.ts';
import type { Bench, LiveAccess } from './bench.ts';
import {
  annotationChecks,
  budgetChecks,
  nameChecks,
  schemaChecks,
  soundsLikeWrite,
} from './listing.ts';
import { isData, listOf } from './mock/data.ts';
import { protocolChecks } from './protocol.ts';
import { attempt, CannotRun, Layers, skipped } from './report.ts';
import { type ListedTool, Session } from './session.ts';

const TOKEN_BUDGET = 10_000;
const MAX_CALLS = 10;
const WEIGHTS: Record<string, number> = {
  protocol: 25,
  schemas: 20,
  annotations: 20,
  budget: 15,
  names: 10,
  reads: 10,
};
const GRADES: [Grade, number][] = [
  ['A', 95],
  ['B', 85],
  ['C', 75],
  ['D', 65],
];

function connect(bench: Bench, config: PipelineConfig, live: LiveAccess): Promise<Session> {
  const secrets = 'variables' in live ? live.variables : {};
  const url = existingUrl(config);
  if (url) return Session.overHttp(bench, url, secrets.MCP_AUTH_TOKEN);
  const { existing } = config;
  const { command, args } = isData(existing) ? existing : { command: existing, args: undefined };
  if (typeof command !== 'string') throw new Error('Give an http(s) URL or a command.');
  const { home } = bench.config.paths;
  const shell = { home, env: {}, platform: process.platform };
  // With `args` beside it, a command is a program's name, spaces and all.
  const line = args
    ? { cmd: command, args: listOf(args).map(String), variables: {} }
    : parseCommandLine(command, shell);
  const variables = { ...line.variables, ...secrets };
  return Session.overStdio(bench, { ...line, cwd: home, variables });
}

function whyNotCalled(tool: ListedTool): string | undefined {
  const { readOnlyHint, destructiveHint } = tool.annotations;
  if (readOnlyHint !== true) return 'It is not marked read-only.';
  if (destructiveHint === true || soundsLikeWrite(tool)) return 'It may change something.';
  return listOf(tool.inputSchema.required).length > 0 ? 'It needs arguments.' : undefined;
}

async function answerProblem(session: Session, tool: ListedTool): Promise<string | undefined> {
  const { isError, text, result } = await session.call(tool.name, {});
  if (!Array.isArray(result.content)) return 'The result has no content.';
  // Most often it lacks a credential, which is no fault of the server's.
  if (isError) throw new CannotRun(`It reports an error: ${text}`);
  if (!isData(tool.outputSchema)) return undefined;
  const validator = new Validator(structuredClone(tool.outputSchema), '2020-12');
  const error = validator.validate(result.structuredContent ?? null).errors.at(-1);
  return error && `The result breaks the output schema: ${error.error}`;
}

async function readChecks(session: Session, tools: ListedTool[]): Promise<TestCheck[]> {
  const checks: TestCheck[] = [];
  let calls = 0;
  for (const tool of tools) {
    const why =
      whyNotCalled(tool) ?? (++calls > MAX_CALLS && `Only ${MAX_CALLS} tools are called.`);
    checks.push(
      why ? skipped(tool.name, why) : await attempt(tool.name, () => answerProblem(session, tool)),
    );
  }
  return checks;
}

/** Each layer that ran gives its share of passed checks, by its weight. */
export function gradeOf(layers: TestLayer[]): Grade {
  let [earned, possible] = [0, 0];
  for (const { name, checks } of layers) {
    const ran = checks.filter(({ status }) => status !== 'skipped');
    if (ran.length === 0) continue;
    const weight = WEIGHTS[name] ?? 0;
    earned += (weight * ran.filter(({ status }) => status === 'passed').length) / ran.length;
    possible += weight;
  }
  return GRADES.find(([, least]) => (100 * earned) / possible >= least)?.[0] ?? 'F';
}

export async function auditServer(
  bench: Bench,
  config: PipelineConfig,
  live: LiveAccess,
): Promise<TestReport> {
  bench.log('Connecting to the server.');
  let connected: Session;
  try {
    connected = await connect(bench, config, live);
  } catch (cause) {
    bench.signal.throwIfAborted();
    const message = `The server to audit cannot be reached. ${messageOf(cause)}`;
    throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
  }
  await using session = connected;
  const layers = new Layers(bench);
  const listing = session.tools();
  const tools = await listing.catch(() => []);
  const withTools = (work: () => TestCheck[] | Promise<TestCheck[]>) => () => {
    if (tools.length === 0) throw new CannotRun('The server lists no tools.');
    return work();
  };
  const instructions = session.client.getInstructions();
  await layers.run('protocol', async () => protocolChecks(session, await listing));
  await layers.run(
    'names',
    withTools(() => nameChecks(tools)),
  );
  await layers.run(
    'schemas',
    withTools(() => schemaChecks(tools)),
  );
  await layers.run(
    'annotations',
    withTools(() => annotationChecks(tools)),
  );
  await layers.run(
    'budget',
    withTools(() => budgetChecks(tools, instructions, { budget: TOKEN_BUDGET })),
  );
  await layers.run(
    'reads',
    withTools(() => readChecks(session, tools)),
  );
  const report = layers.report('reads');
  // A part of the checks earns no grade.
  return bench.type === 'all' ? { ...report, grade: gradeOf(report.layers) } : report;
}
