// Runs a profile's checks. Nothing that the agent says counts here.
import { createHash } from 'node:crypto';
import { existsSync, globSync } from 'node:fs';
import { resolve } from 'node:path';
import type { RunCheck } from '../../contracts/acceptance.ts';
import type { DiffSummary } from '../../contracts/evidence.ts';
import { resultText } from '../agent/context/results.ts';
import { runTool } from '../extensions/builtins/requests.ts';
import { shell } from '../extensions/builtins/developer/shell.ts';
import { integrityChecks, policyChecks } from './policy.ts';
import type { Profile } from './profile.ts';
import { changesBetween, hiddenCommits, scanAgain } from './workspace/baseline.ts';
import type { Baseline, Watch } from './workspace/baseline.ts';
import { diffOf } from './workspace/patches.ts';
import type { Files } from './workspace/scan.ts';

const KEPT_HEAD = 2000;
const KEPT_TAIL = 6000;

export interface Validation {
  checks: RunCheck[];
  diff: DiffSummary;
  /** Of the folder as it was left, so that the gate can tell whether this still describes it. */
  fingerprint: string;
  validatedAt: string;
}

export interface Trial {
  profile: Profile;
  baseline: Baseline;
  watch: Watch;
  /** The ids of the files that the commands have made, by path. It is added to. */
  byProducts: Map<string, string>;
  /** Tells what it is doing now. */
  announce(activity: string): void;
}

export function fingerprintOf(files: Files): string {
  const lines = Array.from(files, ([path, { kind, id }]) => JSON.stringify([path, kind, id]));
  return createHash('sha256').update(lines.sort().join('\n')).digest('hex');
}

function endsOf(output: string): string {
  if (output.length <= KEPT_HEAD + KEPT_TAIL) return output;
  return `${output.slice(0, KEPT_HEAD)}\n[…]\n${output.slice(-KEPT_TAIL)}`.toWellFormed();
}

async function commandCheck(command: string, { site, rules }: Watch): Promise<RunCheck> {
  const startedAt = performance.now();
  const result = await runTool(
    shell,
    { command, timeout_secs: rules.timeout_seconds },
    { ...site, print() {}, confirm: async () => 'unasked' },
  );
  site.signal.throwIfAborted();
  const durationMs = Math.round(performance.now() - startedAt);
  const text = resultText(result);
  const [, output = text, ending = 'failed'] = /^(.*)\[The command (.*)\.\]$/s.exec(text) ?? [];
  const check = { kind: 'command', name: command, durationMs } as const;
  if (!result.isError) {
    return { ...check, status: 'passed', output: text === '[No output.]' ? '' : endsOf(text) };
  }
  const detail = `The command \`${command}\` ${ending}.`;
  return { ...check, status: 'failed', detail, output: endsOf(output.trimEnd()) };
}

function artifactCheck(name: string, cwd: string): RunCheck {
  // A link counts only if it leads somewhere.
  const exists = (path: string): boolean => existsSync(resolve(cwd, path));
  if (exists(name) || globSync(name, { cwd }).some(exists)) {
    return { kind: 'artifact', name, status: 'passed' };
  }
  return { kind: 'artifact', name, status: 'failed', detail: `The file ${name} is missing.` };
}

export async function validate(trial: Trial): Promise<Validation> {
  const { profile, baseline, watch, byProducts, announce } = trial;
  const { site, rules } = watch;
  const atFirst: Files = new Map(baseline.files);

  announce('Looking at what changed');
  const files = await scanAgain(baseline, watch);
  const changes = [
    ...changesBetween(baseline.root, site.cwd, atFirst, files),
    ...(await hiddenCommits(baseline, site, files)),
  ].filter(({ fromRoot, after }) => !after || byProducts.get(fromRoot) !== after.id);
  const diff = await diffOf(baseline, watch, changes);

  const commands: RunCheck[] = [];
  for (const command of rules.commands) {
    announce(`Checking: ${command}`);
    commands.push(await commandCheck(command, watch));
  }
  const left = commands.length > 0 ? await scanAgain(baseline, watch, files) : files;
  const byCommands = changesBetween(baseline.root, site.cwd, files, left).map((change) => {
    const isTheirs = !change.before || byProducts.get(change.fromRoot) === change.before.id;
    if (!isTheirs) return change;
    if (change.after) byProducts.set(change.fromRoot, change.after.id);
    return { ...change, before: undefined };
  });

  return {
    checks: [
      ...commands,
      ...rules.required_artifacts.map((name) => artifactCheck(name, site.cwd)),
      ...policyChecks(rules, changes),
      ...integrityChecks(profile, changes, byCommands),
    ],
    diff,
    fingerprint: fingerprintOf(left),
    validatedAt: new Date().toISOString(),
  };
}
