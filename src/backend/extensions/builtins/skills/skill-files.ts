import { readdir, realpath } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { isWithin } from '../../../base/files.ts';
import { shorten } from '../../../base/text.ts';
import { locator, unlessClosed } from '../../project/paths.ts';
import type { Place } from '../../project/place.ts';
import { readProse } from '../../project/prose.ts';
import { requireTextFile } from '../developer/text-file.ts';
import { parseSkill } from './front-matter.ts';
import type { SkillText } from './front-matter.ts';

const MAX_SKILLS = 200;
const MAX_DESCRIPTION = 1024;
const MAX_LIST_CHARACTERS = 16_000;
const MAX_LISTED_FILES = 100;

interface Skill extends SkillText {
  /** Its real folder. */
  folder: string;
}

/** The real path of a file, unless it is missing or closed. */
type Reach = (path: string) => Promise<string | undefined>;

async function reacher(place: Place): Promise<Reach> {
  const real = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const [locate, ours] = await Promise.all([
    locator(place),
    real(join(place.paths.config, 'skills')),
  ]);
  return async (path) => {
    const found = await real(path);
    // The tools may read nothing else in our config folder.
    if (!found || (ours && isWithin(ours, found))) return found;
    return (await unlessClosed(locate(path, { despiteGit: true })))?.real;
  };
}

async function readSkill(parent: string, name: string, reach: Reach): Promise<Skill | undefined> {
  const file =
    (await reach(join(parent, name, 'SKILL.md'))) ?? (await reach(join(parent, name, 'skill.md')));
  const text = file && (await readProse(file).catch(() => undefined));
  if (!file || !text) return undefined;
  const skill = parseSkill(text);
  const description = skill.description || (/[^\s#].*/.exec(skill.body)?.[0] ?? '');
  return { ...skill, name: skill.name || name, description, folder: dirname(file) };
}

async function findSkills(folders: string[], reach: Reach): Promise<Skill[]> {
  const byName = new Map<string, Skill>();
  for (const folder of new Set(folders)) {
    const names = (await readdir(folder).catch(() => [])).sort().slice(0, MAX_SKILLS);
    for (const skill of await Promise.all(names.map((name) => readSkill(folder, name, reach)))) {
      if (skill && !byName.has(skill.name)) byName.set(skill.name, skill);
    }
  }
  return [...byName.values()].slice(0, MAX_SKILLS);
}

export async function list(folders: string[], place: Place): Promise<string> {
  const skills = await findSkills(folders, await reacher(place));
  if (skills.length === 0) return '';
  const room = Math.min(MAX_DESCRIPTION, Math.floor(MAX_LIST_CHARACTERS / skills.length));
  const lines = skills.map((it) => `- ${shorten(it.name, 100)}: ${shorten(it.description, room)}`);
  return ['## Skills', 'When one fits the task, read it first with load_skill.', ...lines].join(
    '\n',
  );
}

/** Level by level, so that a limit cuts off the deepest. */
async function filesOf({ folder: root }: Skill): Promise<string[]> {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (/^(\.|node_modules$|skill\.md$)/i.test(entry.name)) continue;
      (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
    }
    if (files.length >= MAX_LISTED_FILES) break;
  }
  return files.slice(0, MAX_LISTED_FILES).map((path) => relative(root, path).replaceAll(sep, '/'));
}

async function instructionsOf(skill: Skill, args = ''): Promise<string> {
  const takesArguments = skill.body.includes('$ARGUMENTS');
  const files = await filesOf(skill);
  return [
    skill.body.replaceAll('$ARGUMENTS', () => args),
    args && !takesArguments && `Arguments: ${args}`,
    files.length > 0 && `[Its files, in ${skill.folder}: ${files.join(', ')}]`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export async function load(
  folders: string[],
  place: Place,
  wanted: string,
  args: string | undefined,
): Promise<string> {
  const reach = await reacher(place);
  const skills = await findSkills(folders, reach);
  const named = skills.find(({ name }) => name === wanted);
  if (named) return instructionsOf(named, args);
  const skill = skills.find(({ name }) => wanted.startsWith(`${name}/`));
  if (!skill) {
    const names = skills.map(({ name }) => name).join(', ') || 'none';
    throw new Error(`There is no skill ${wanted}. There are: ${names}.`);
  }
  const path = wanted.slice(skill.name.length + 1);
  const real = await reach(resolve(skill.folder, path));
  if (!real || !isWithin(skill.folder, real)) throw new Error(`${skill.name} has no file ${path}.`);
  return (await requireTextFile({ real, shown: wanted })).text;
}
