// A run's record as seven files. They are written from the store, and never read back to judge it.
import { mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AppError, messageOf } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { redact } from '../base/redaction.ts';
import type { Db } from '../store/schema.ts';
import { readRun } from './run-records.ts';
import type { Run } from './run-records.ts';

export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function metadataOf(run: Run): object {
  return {
    run_id: run.id,
    project: run.project,
    task: run.task,
    task_type: run.taskType,
    risk: run.risk,
    execution_host: run.host,
    response_source: run.execution?.source ?? null,
    model: run.execution?.model ?? null,
    cost_usd: run.execution?.costUsd ?? null,
    recipe: run.recipe ?? null,
    working_folder: run.cwd,
    validation_profile: run.profile.name,
    profile: run.profile.rules,
    opened_at: run.createdAt,
  };
}

export function reportOf({ validation }: Run): object {
  if (!validation) return { status: 'pending' };
  const { checks, diff, validatedAt } = validation;
  return {
    status: checks.some(({ status }) => status === 'failed') ? 'failed' : 'passed',
    checks: checks.map(({ durationMs, ...check }) => ({ ...check, duration_ms: durationMs })),
    changed_file_count: diff.filesChanged,
    changed_files: diff.files,
    validated_at: validatedAt,
  };
}

export function decisionOf({ status, decisions, taskId }: Run): object {
  return {
    outcome: status,
    reasons: status === 'open' ? [] : decisions.at(-1)?.reasons,
    revisions: decisions.filter(({ outcome }) => outcome === 'revision_required').length,
    task_id: taskId,
    history: decisions,
  };
}

const FILES: Record<string, (run: Run) => string> = {
  'task_metadata.json': (run) => asJson(metadataOf(run)),
  'final_prompt.md': ({ prompt }) => `${prompt}\n`,
  'model_selection.json': ({ selection }) => asJson(selection ?? { selected_tier: null }),
  'model_output.md': ({ execution }) => (execution ? `${execution.text}\n` : ''),
  'validation_report.json': (run) => asJson(reportOf(run)),
  'revision_decision.json': (run) => asJson(decisionOf(run)),
  'run_log.jsonl': (run) => run.log.map((line) => `${JSON.stringify(line)}\n`).join(''),
};

export const EVIDENCE_FILES: readonly string[] = Object.keys(FILES);

/** `folder` is a real path. An agent can write there too, so no link in it is followed. */
export function writeRecords(folder: string, files: Record<string, string>): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (realpathSync(folder) !== folder) throw new Error('it has been replaced by a link');
    for (const [name, content] of Object.entries(files)) {
      rmSync(join(folder, name), { force: true });
      writeFileSync(join(folder, name), redact(content), { flag: 'wx' });
    }
  } catch (cause) {
    throw new AppError('CONFLICT', `${folder} cannot be written: ${messageOf(cause)}`, { cause });
  }
}

/** A folder that cannot be written loses nothing and changes no verdict, so it is only logged. */
export function writeEvidence(run: Run): void {
  const files = Object.entries(FILES).map(([name, contentOf]) => [name, contentOf(run)]);
  try {
    writeRecords(run.folder, Object.fromEntries(files));
  } catch (error) {
    log.error('Writing the evidence of a run failed', { error, runId: run.id });
  }
}

export async function refreshEvidence(db: Db, runId: string): Promise<void> {
  writeEvidence(await readRun(db, runId));
}
