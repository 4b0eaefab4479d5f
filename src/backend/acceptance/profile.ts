// What a run must meet. A profile is strict, since a key that is ignored would check nothing.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { Risk } from '../../contracts/acceptance.ts';
import type { ProfileChoice } from '../../contracts/acceptance.ts';
import type { Actor } from '../../contracts/identity.ts';
import { existingFolder } from '../agent/folders.ts';
import { invalid, messageOf, parseInput } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import { unreadable, withoutNulls } from '../config/documents.ts';
import { expandHome } from '../config/paths.ts';
import type { Paths } from '../config/paths.ts';
import { YamlFile } from '../config/yaml-file.ts';
import type { YamlMap } from '../config/yaml-file.ts';
import { requireChatting } from '../identity/access.ts';
import { findTestCommand, READY_PROFILES } from './ready-profiles.ts';

export const PROJECT_PROFILES = '.goosefactory/profiles';
const YAML_NAME = /\.ya?ml$/;

const Line = z
  .union([z.string(), z.number(), z.boolean()], 'it must be text; put it in quotes')
  .transform((value) => String(value).trim())
  .refine(Boolean, 'it is empty');

/** One line may stand for a list of one. */
export const Lines = z.preprocess(
  (value) => (Array.isArray(value) ? value.filter((item) => item !== null) : [value]),
  z.array(Line).max(1000),
);

const Rules = z.object({
  description: z.string().default(''),
  commands: Lines.default([]),
  required_artifacts: Lines.default([]),
  allowed_paths: Lines.optional(),
  forbidden_paths: Lines.default([]),
  review_paths: Lines.default([]),
  guarded_paths: Lines.default([]),
  ignored_paths: Lines.default([]),
  max_changed_files: z.number().int().min(0).optional(),
  require_changes: z.boolean().default(false),
  risk: Risk.default('low'),
  env_keys: Lines.default([]),
  timeout_seconds: z.number().positive().default(600),
  max_revisions: z.number().int().min(0).max(10).default(2),
});
export type Rules = z.infer<typeof Rules>;

export interface Profile {
  name: string;
  rules: Rules;
  /** The file that it was read from, as it was then. */
  source?: { path: string; checksum: string };
}

export interface ProfilePlace {
  cwd: string;
  paths: Paths;
}

export function checksumOf(path: string): string {
  try {
    return createHash('sha256').update(readFileSync(path)).digest('hex');
  } catch (error) {
    return messageOf(error);
  }
}

/** Refuses a key that the schema lacks, and names those that it has. */
export function parseStrictly<Schema extends z.ZodObject>(
  schema: Schema,
  path: string,
  map: YamlMap,
): z.output<Schema> {
  const keys = Object.keys(schema.shape);
  const unknown = Object.keys(map).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw unreadable(path, `the key "${unknown}" is none of ${keys.join(', ')}`);
  }
  try {
    return parseInput(schema, withoutNulls(map));
  } catch (error) {
    throw unreadable(path, messageOf(error));
  }
}

function checksSomething(rules: Rules): boolean {
  const { commands, required_artifacts, forbidden_paths, review_paths, guarded_paths } = rules;
  const lists = [commands, required_artifacts, forbidden_paths, review_paths, guarded_paths];
  return (
    lists.some((list) => list.length > 0) ||
    rules.allowed_paths !== undefined ||
    rules.max_changed_files !== undefined ||
    rules.risk !== 'low'
  );
}

/** A file with a ready profile's name changes only the keys that it has. */
function profileOf(
  name: string,
  path: string | undefined,
  cwd: string,
  testCommand?: string,
): Profile {
  const ready = READY_PROFILES.get(name);
  const own = path === undefined ? {} : new YamlFile(path).read();
  const given = { ...own, ...ready?.rules, ...withoutNulls(own) };
  const rules = parseStrictly(Rules, path ?? name, given);
  if (testCommand) rules.commands.push(testCommand);
  if (ready?.runsTests && rules.commands.length === 0) {
    const found = findTestCommand(cwd);
    const advice = `Give commands in ${PROJECT_PROFILES}/${name}.yaml`;
    if (!found) throw invalid('profile', `${name} finds no tests here. ${advice}.`);
    rules.commands.push(found);
  }
  if (path === undefined) return { name, rules };
  if (!checksSomething(rules)) {
    throw unreadable(path, 'it checks nothing; give commands, allowed_paths or required_artifacts');
  }
  return { name, rules, source: { path, checksum: checksumOf(path) } };
}

/** By name. The project's come last, and so replace the person's. */
function profileFiles({ cwd, paths }: ProfilePlace): Map<string, string> {
  const files = new Map<string, string>();
  for (const folder of [join(paths.config, 'profiles'), join(cwd, PROJECT_PROFILES)]) {
    const names = existsSync(folder) ? readdirSync(folder).sort() : [];
    for (const name of names.filter((each) => YAML_NAME.test(each))) {
      files.set(name.replace(YAML_NAME, ''), join(folder, name));
    }
  }
  return files;
}

function namesAt(place: ProfilePlace): string[] {
  return [...new Set([...READY_PROFILES.keys(), ...profileFiles(place).keys()])];
}

/** `wanted` is a name, or a file's path. `testCommand` is one more command, or a ready profile's. */
export function loadProfile(wanted: string, place: ProfilePlace, testCommand?: string): Profile {
  const named = profileFiles(place).get(wanted);
  if (named || READY_PROFILES.has(wanted)) return profileOf(wanted, named, place.cwd, testCommand);
  const path = resolve(place.cwd, expandHome(wanted, place.paths.home));
  if (wanted && existsSync(path)) return profileOf(wanted, path, place.cwd, testCommand);
  const names = namesAt(place).join(', ');
  throw invalid('profile', `There is no profile or file "${wanted}". The profiles are ${names}.`);
}

export function listProfiles(config: Config, actor: Actor, cwd: string): ProfileChoice[] {
  requireChatting(actor);
  if (actor.hasShell === false) return [];
  const place = { cwd: existingFolder(config, 'cwd', cwd), paths: config.paths };
  return namesAt(place).map((name) => {
    try {
      const { description, commands } = loadProfile(name, place).rules;
      const runs = commands.length > 0 ? `Runs: ${commands.join('; ')}` : '';
      return { name, description: `${description} ${runs}`.trim() };
    } catch (error) {
      return { name, description: '', problem: messageOf(error) };
    }
  });
}

/** The profile in words, for the agent. Only the gate enforces it. */
export function definitionOfDone({ name, rules }: Profile): string {
  const listed = (lead: string, items: string[] = []): string[] =>
    items.length > 0 ? [`- ${lead}: ${items.map((item) => `\`${item}\``).join(', ')}`] : [];
  return [
    '## Definition of done',
    `When you finish, your work is checked against the profile ${name}.`,
    ...listed('These commands must exit with 0', rules.commands),
    ...listed('These files must exist', rules.required_artifacts),
    ...listed('Change only', rules.allowed_paths),
    ...(rules.allowed_paths?.length === 0 ? ['- Change no file.'] : []),
    ...listed('Do not change', rules.forbidden_paths),
    '- Leave the profile and the checks as they are. If you cannot meet them, say why.',
  ].join('\n');
}
