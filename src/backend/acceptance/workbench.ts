// The six steps of a run as tools, for an agent in any MCP host.
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { Risk } from '../../contracts/acceptance.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { ToolResult } from '../../contracts/tool.ts';
import { maySee } from '../agent/chats/chat-records.ts';
import { AppError, invalid, notFound } from '../base/errors.ts';
import { isWithin } from '../base/files.ts';
import type { Environment } from '../config/paths.ts';
import { defineTool, textResult } from '../extensions/builtins/built-in.ts';
import type { BuiltIn, BuiltInTool, Caller, Workplace } from '../extensions/builtins/built-in.ts';
import { locate } from '../extensions/project/paths.ts';
import { requireChatting } from '../identity/access.ts';
import { actorOf } from '../identity/users.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { writeReport } from './analytics.ts';
import { decisionOf, reportOf, writeEvidence } from './evidence.ts';
import { failureReport, judged, saveVerdict, verdictText } from './gate.ts';
import { scoreCases, scoresText } from './golden.ts';
import { loadProfile } from './profile.ts';
import { methodText, PROMPT_NAMES, taskPrompts } from './prompts.ts';
import { isUnderWay, logged, readRun, saveRun } from './run-records.ts';
import type { Run } from './run-records.ts';
import * as runs from './runs.ts';
import { MAX_COMPLEXITY, selectTier } from './tiers.ts';

const Label = z.string().trim().min(1).max(200);
const OfRun = z.object({ run_id: z.string() });
const RECORDS = { readOnlyHint: false, destructiveHint: false, openWorldHint: false };

interface Bench {
  store(): Store;
  env: Environment;
  actorFor(caller: Caller): Promise<Actor>;
}

function result(text: string, structuredContent: object): ToolResult {
  return { ...textResult(text), structuredContent };
}

/** A tool writes only inside the working folder, or to our own place. */
async function folderIn(place: Workplace, field: string, path: string): Promise<string> {
  const [{ real }, cwd] = await Promise.all([locate(path, place), locate('.', place)]);
  if (isWithin(cwd.real, real)) return real;
  throw invalid(field, `${field} must lie inside the working folder.`);
}

async function runFor(bench: Bench, caller: Caller, id: string): Promise<Run> {
  const run = await readRun(bench.store().db, id);
  // A chat's own run is judged when its turn ends.
  if (run.chatId || !maySee(await bench.actorFor(caller), run)) throw notFound('run', id);
  return run;
}

/** Refuses a step that another has overtaken, and any step of a run that has its verdict. */
async function step(
  bench: Bench,
  caller: Caller,
  id: string,
  work: (run: Run) => Run | Promise<Run>,
  save: (tx: Transaction, run: Run) => Promise<Run> = saveRun,
): Promise<Run> {
  const before = await runFor(bench, caller, id);
  if (!isUnderWay(before)) {
    throw new AppError('CONFLICT', `This run takes no more steps. ${verdictText(before)}`);
  }
  const after = await work(before);
  const saved = await bench.store().write(await bench.actorFor(caller), async (tx) => {
    if ((await readRun(tx.db, id)).log.length === before.log.length) return save(tx, after);
    throw new AppError('CONFLICT', 'Another step of this run came first. Take one at a time.');
  });
  writeEvidence(saved);
  return saved;
}

function openRun(bench: Bench): BuiltInTool {
  const input = z.object({
    task: z.string().trim().min(1).max(100_000),
    validation_profile: Label.describe('docs_only, test_fix, low_risk_coding, or a YAML file'),
    task_test_command: z.string().min(1).optional().describe('A command that must pass'),
    task_type: Label.optional(),
    risk: Risk.optional().describe('Above low, a person reviews the run'),
    prompt: z.enum(PROMPT_NAMES).optional().describe('A method to put before the task'),
    project: Label.optional(),
    recipe: Label.optional(),
    execution_host: Label.default('goosefactory'),
    run_dir: z.string().min(1).optional().describe('An empty folder for the evidence'),
  });
  return defineTool(input, {
    name: 'workbench_open_run',
    title: 'Open a run',
    description:
      'Call it before you change anything. It freezes the profile, notes the files as they are, and gives the run_id and the prompt to follow.',
    annotations: RECORDS,
    async run({ task, prompt, risk, project, recipe, run_dir, ...given }, site) {
      const [store, actor] = [bench.store(), await bench.actorFor(site)];
      const run = runs.draftRun(site, {
        ownerId: actor.id,
        chatId: null,
        task,
        risk,
        project,
        recipe,
        taskType: given.task_type,
        host: given.execution_host,
        method: prompt && methodText(prompt),
        profile: loadProfile(given.validation_profile, site, given.task_test_command),
        folder: run_dir && (await folderIn(site, 'run_dir', run_dir)),
      });
      const baseline = await runs.baselineFor(store.db, site, run);
      writeEvidence(await store.write(actor, (tx) => runs.insertRun(tx, run, baseline)));
      const facts = { run_id: run.id, run_dir: run.folder, final_prompt: run.prompt };
      return result(`run_id: ${run.id}\nEvidence: ${run.folder}\n\n${run.prompt}`, facts);
    },
  });
}

function selectModel(bench: Bench): BuiltInTool {
  const complexity_score = z.number().min(0).max(MAX_COMPLEXITY).optional();
  return defineTool(OfRun.extend({ complexity_score }), {
    name: 'workbench_select_model',
    title: 'Recommend a model tier',
    description: 'Recommends a tier for the run, with what past runs say of it. It is only advice.',
    annotations: RECORDS,
    async run(input, site) {
      const history = await runs.listRuns(bench.store().db, await bench.actorFor(site));
      const { selection = {} } = await step(bench, site, input.run_id, (run) => {
        const chosen = selectTier(site.paths, run, history, input.complexity_score);
        return { ...logged(run, 'model_selected', chosen.selected_tier), selection: chosen };
      });
      return result(JSON.stringify(selection), selection);
    },
  });
}

function recordExecution(bench: Bench): BuiltInTool {
  const input = OfRun.extend({
    response_text: z.string().trim().min(1).max(1_000_000),
    response_source: Label.optional(),
    model: Label.optional(),
    cost_usd: z.number().min(0).optional(),
  });
  return defineTool(input, {
    name: 'workbench_record_execution',
    title: 'Record what was done',
    description: 'Stores your account of the work, once it is done.',
    annotations: RECORDS,
    async run({ run_id, response_text: text, response_source, model, cost_usd }, site) {
      await step(bench, site, run_id, (run) => ({
        ...logged(run, 'executed'),
        execution: { text, source: response_source ?? run.host, model, costUsd: cost_usd },
      }));
      return result('Recorded. Validate the run next.', { run_id });
    },
  });
}

function validateRun(bench: Bench): BuiltInTool {
  return defineTool(OfRun, {
    name: 'workbench_validate_run',
    title: "Run a run's checks",
    description:
      "Runs the frozen profile's shell commands, and checks the required and the changed files.",
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
    async preview({ run_id }) {
      const { commands } = (await readRun(bench.store().db, run_id)).profile.rules;
      return commands.length > 0 ? { type: 'command', command: commands.join('\n') } : undefined;
    },
    async run({ run_id }, site) {
      const run = await step(bench, site, run_id, (open) => {
        const variables = { ...site.variables, ...runs.variablesFor(open.profile, bench.env) };
        const announce = (activity: string): void => site.print(`${activity}\n`);
        return runs.validated(bench.store().db, { ...site, variables }, open, announce);
      });
      const failures = run.validation && failureReport(run.validation);
      return result(failures || 'No check failed. Ask the gate next.', reportOf(run));
    },
  });
}

function qualityGate(bench: Bench): BuiltInTool {
  return defineTool(OfRun, {
    name: 'workbench_quality_gate',
    title: 'Ask for the verdict',
    description:
      'Accepts the validated run, asks for a revision, fails it, or sends it to a person. Ask again to learn their answer.',
    annotations: RECORDS,
    async run({ run_id }, site) {
      async function judge(run: Run): Promise<Run> {
        const refuse = (text: string): AppError => new AppError('CONFLICT', text);
        if (!run.execution) throw refuse('Record the execution first.');
        if (!run.validation || !run.isValidationNew) throw refuse('Validate the run first.');
        if (await runs.isAsValidated(bench.store().db, site, run)) {
          return judged(run, run.validation);
        }
        throw refuse('Files have changed since the validation. Validate the run again.');
      }
      let run = await runFor(bench, site, run_id);
      if (isUnderWay(run)) run = await step(bench, site, run_id, judge, saveVerdict);
      else writeEvidence(run);
      return result(`${run.status}: ${verdictText(run)}`, decisionOf(run));
    },
  });
}

function analyzeRuns(bench: Bench): BuiltInTool {
  const input = z.object({
    out_dir: z.string().min(1).optional(),
    cases_dir: z.string().min(1).optional().describe('Golden cases to score as well'),
    source_runs_dir: z.string().min(1).optional().describe("The cases' evidence folders"),
  });
  return defineTool(input, {
    name: 'workbench_analyze_runs',
    title: 'Analyse the runs',
    description: 'Sums the runs up by profile, tier, host and failure, and writes an HTML report.',
    annotations: RECORDS,
    async run({ out_dir, cases_dir, source_runs_dir }, site) {
      const own = runs.runsFolder(site.paths);
      const out = out_dir ? await folderIn(site, 'out_dir', out_dir) : join(own, '_reports');
      const all = await runs.listRuns(bench.store().db, await bench.actorFor(site));
      const { metrics, summary, dashboard } = writeReport(all, out);
      const from = resolve(site.cwd, source_runs_dir ?? own);
      const scores = cases_dir
        ? scoreCases({ cases: resolve(site.cwd, cases_dir), runs: from, out })
        : [];
      const text = `${summary}\nThe report is ${dashboard}\n\n${scoresText(scores)}`;
      return result(text.trim(), { ...metrics, dashboard, golden_cases: scores });
    },
  });
}

/** It acts as `client`, or in a chat as the person whose chat that is. */
export function workbenchBuiltIn(store: () => Store, env: Environment, client?: Actor): BuiltIn {
  async function actorFor({ personId }: Caller): Promise<Actor> {
    const actor = client ?? (personId ? await actorOf(store().db, personId) : undefined);
    if (!actor) throw new AppError('FORBIDDEN', 'A run needs a person to answer for it.');
    requireChatting(actor);
    return actor;
  }
  const tools = [openRun, selectModel, recordExecution, validateRun, qualityGate, analyzeRuns];
  return {
    instructions:
      'To have work accepted: open a run before you change anything, select a model, do the work, record it, validate it, and ask the gate. On revision_required, fix the cause and validate again. Call the work accepted only if the gate does.',
    bareNames: true,
    tools: tools.map((tool) => tool({ store, env, actorFor })),
    prompts: taskPrompts,
  };
}
