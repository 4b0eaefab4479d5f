import { join, resolve } from 'node:path';
import { writeReport } from '../../backend/acceptance/analytics.ts';
import { STATUS_LABELS } from '../../backend/acceptance/dashboard.ts';
import { scoreCases, scoresText } from '../../backend/acceptance/golden.ts';
import { listProfiles } from '../../backend/acceptance/profile.ts';
import { listRuns, runsFolder } from '../../backend/acceptance/runs.ts';
import { openBackend } from '../../backend/backend.ts';
import { oneLine, shorten } from '../../backend/base/text.ts';
import { resolvePaths } from '../../backend/config/paths.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

interface ReportFlags extends OutputOptions {
  outDir?: string;
}

function outFolder({ outDir }: ReportFlags): string {
  return resolve(outDir ?? join(runsFolder(resolvePaths(process.env)), '_reports'));
}

export async function list(options: OutputOptions & { limit: number }): Promise<void> {
  await using backend = await openBackend(process.env);
  const runs = await listRuns(backend.store.db, await localOwner(backend.store), options.limit);
  const rows = runs.map(({ id, status, profile, task, folder, chatId, taskId, createdAt }) => ({
    id,
    status,
    profile: profile.name,
    task,
    evidenceFolder: folder,
    chatId,
    taskId,
    createdAt,
  }));
  const lines = rows.map(
    ({ status, profile, task, evidenceFolder }) =>
      `${STATUS_LABELS[status].padEnd(10)}${shorten(oneLine(task), 70)} (${profile})\n${' '.repeat(10)}${evidenceFolder}`,
  );
  printResult(options, rows, lines.join('\n') || 'No run yet. Try: goosefactory run --accept');
}

export async function profiles(options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const found = listProfiles(backend.config, await localOwner(backend.store), process.cwd());
  const lines = found.map((it) => `${it.name.padEnd(17)} ${it.problem ?? it.description}`);
  printResult(options, found, lines.join('\n'));
}

export async function report(options: ReportFlags): Promise<void> {
  await using backend = await openBackend(process.env);
  const runs = await listRuns(backend.store.db, await localOwner(backend.store));
  const { metrics, summary, dashboard } = writeReport(runs, outFolder(options));
  printResult(options, { ...metrics, dashboard }, `${summary}\nThe report is ${dashboard}`);
}

export function score(options: ReportFlags & { casesDir: string; sourceRunsDir?: string }): void {
  const scores = scoreCases({
    cases: resolve(options.casesDir),
    runs: resolve(options.sourceRunsDir ?? runsFolder(resolvePaths(process.env))),
    out: outFolder(options),
  });
  printResult(options, scores, scoresText(scores));
  if (scores.some(({ passed }) => !passed)) process.exitCode = 1;
}
