// Scores evidence folders against what is expected of them, such as after a change of model.
import { existsSync, readdirSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import * as z from 'zod';
import { RunStatus } from '../../contracts/acceptance.ts';
import { isFolder } from '../agent/folders.ts';
import { invalid, messageOf, parseInput } from '../base/errors.ts';
import { parseJson } from '../base/json.ts';
import { readTextFile } from '../config/documents.ts';
import { YamlFile } from '../config/yaml-file.ts';
import { asJson, EVIDENCE_FILES, writeRecords } from './evidence.ts';
import { matching } from './globs.ts';
import { Lines, parseStrictly } from './profile.ts';
import { makeFolder } from './runs.ts';

const GoldenCase = z.object({
  description: z.string().optional(),
  /** Its evidence folder, by default the one with the case's name. */
  run: z.string().optional(),
  outcome: RunStatus.default('accepted'),
  validation_profile: z.string().optional(),
  selected_tier: z.string().optional(),
  max_revisions: z.number().int().min(0).optional(),
  changed_files: Lines.default([]),
  unchanged_files: Lines.default([]),
  output_includes: Lines.default([]),
  output_excludes: Lines.default([]),
  min_score: z.number().min(0).max(1).default(1),
});
type GoldenCase = z.infer<typeof GoldenCase>;

export interface Score {
  case: string;
  score: number;
  passed: boolean;
  criteria: { name: string; met: boolean }[];
  /** Why its evidence could not be read. */
  error?: string;
}

function readEvidence(folder: string) {
  const missing = EVIDENCE_FILES.filter((name) => !existsSync(join(folder, name)));
  if (missing.length > 0) throw new Error(`${folder} lacks ${missing.join(', ')}.`);
  const read = <Shape extends z.ZodRawShape>(name: string, shape: Shape) =>
    parseInput(z.object(shape), parseJson(name, readTextFile(join(folder, name))));
  const Name = z.string().nullish();
  const Changed = z.array(z.object({ path: z.string() })).nullish();
  return {
    about: read('task_metadata.json', { run_id: Name, validation_profile: Name, model: Name }),
    ...read('model_selection.json', { selected_tier: Name }),
    ...read('revision_decision.json', { outcome: Name, revisions: z.number().nullish() }),
    ...read('validation_report.json', { changed_files: Changed }),
    output: readTextFile(join(folder, 'model_output.md')).toLowerCase(),
  };
}

function criteriaOf(wanted: GoldenCase, found: ReturnType<typeof readEvidence>): Score['criteria'] {
  const { outcome, validation_profile, selected_tier, max_revisions } = wanted;
  const equals = (name: string, value: string | undefined, actual: unknown) =>
    value === undefined ? [] : [{ name: `${name} is ${value}`, met: value === actual }];
  const hasChanged = (glob: string): boolean =>
    (found.changed_files ?? []).map(({ path }) => path).some(matching([glob]));
  const says = (text: string): boolean => found.output.includes(text.toLowerCase());
  const revisions = (max_revisions === undefined ? [] : [max_revisions]).map((most) => ({
    name: `revisions are at most ${most}`,
    met: (found.revisions ?? 0) <= most,
  }));
  return [
    ...equals('the outcome', outcome, found.outcome),
    ...equals('the profile', validation_profile, found.about.validation_profile),
    ...equals('the tier', selected_tier, found.selected_tier),
    ...revisions,
    ...wanted.changed_files.map((it) => ({ name: `${it} changed`, met: hasChanged(it) })),
    ...wanted.unchanged_files.map((it) => ({ name: `${it} is unchanged`, met: !hasChanged(it) })),
    ...wanted.output_includes.map((it) => ({ name: `the output has "${it}"`, met: says(it) })),
    ...wanted.output_excludes.map((it) => ({ name: `the output lacks "${it}"`, met: !says(it) })),
  ];
}

function scoreCase(name: string, wanted: GoldenCase, folder: string): [Score, object] {
  try {
    const found = readEvidence(folder);
    const criteria = criteriaOf(wanted, found);
    const score = criteria.filter(({ met }) => met).length / criteria.length;
    const about = { ...found.about, selected_tier: found.selected_tier };
    return [{ case: name, score, passed: score >= wanted.min_score, criteria }, about];
  } catch (error) {
    return [{ case: name, score: 0, passed: false, criteria: [], error: messageOf(error) }, {}];
  }
}

export function scoreCases(folders: { cases: string; runs: string; out: string }): Score[] {
  const names = isFolder(folders.cases) ? readdirSync(folders.cases).sort() : [];
  const files = names.filter((name) => /\.(ya?ml|json)$/.test(name));
  if (files.length === 0) throw invalid('cases_dir', `There is no case in ${folders.cases}.`);
  return files.map((file) => {
    const [name, path] = [basename(file, extname(file)), join(folders.cases, file)];
    const wanted = parseStrictly(GoldenCase, path, new YamlFile(path).read());
    const evidence = resolve(folders.runs, wanted.run ?? name);
    const [score, about] = scoreCase(name, wanted, evidence);
    const metadata = { case: name, ...about, evidence, scored_at: new Date().toISOString() };
    writeRecords(makeFolder('out_dir', join(folders.out, name)), {
      'model_eval_metadata.json': asJson(metadata),
      'score_report.json': asJson(score),
    });
    return score;
  });
}

export function scoresText(scores: Score[]): string {
  const lines = scores.flatMap(({ case: name, score, passed, criteria, error }) => [
    `${passed ? 'passed' : 'failed'}  ${name}  ${Math.round(score * 100)}%`,
    ...criteria.filter(({ met }) => !met).map((each) => `  expected that ${each.name}`),
    ...(error ? [`  ${error}`] : []),
  ]);
  return lines.join('\n');
}
