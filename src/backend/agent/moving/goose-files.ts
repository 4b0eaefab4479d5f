// What Goose keeps as files of their own.
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import type { MoveKind } from '../../../contracts/moving.ts';
import { messageOf, parseInput } from '../../base/errors.ts';
import { writeFileAtomically } from '../../base/files.ts';
import { parseJson } from '../../base/json.ts';
import { readTextFile, unreadable } from '../../config/documents.ts';
import { isFolder } from '../folders.ts';
import { addSchedule, listSchedules } from '../schedules/schedules.ts';
import { jsonOrNothing } from './chats/format.ts';
import { bringUnlessHere, left, namesIn } from './move.ts';
import type { Move, Moving } from './move.ts';
import { gooseHome } from './places.ts';
import type { GooseHome } from './places.ts';

const HINT_FILES = ['.goosehints', 'AGENTS.md', '.gooseignore'];

/** What Goose may hold that has no place here. Its caches and logs are not worth a word. */
const LEFT_BEHIND: [keyof GooseHome, string, string][] = [
  ['config', 'prompts', 'GooseFactory has its own system text. Put your wording in .goosehints.'],
  ['config', 'adversary.md', 'GooseFactory has no adversary reviewer.'],
  ['config', 'agents', 'Agent definitions are not read from here.'],
  ['data', 'apps', 'Apps that Goose made are not run here.'],
  ['data', 'models', 'GooseFactory runs no model itself. Serve them with Ollama.'],
];

const Job = z.object({
  id: z.string(),
  source: z.string(),
  cron: z.string(),
  paused: z.boolean().nullish(),
  parameters: z
    .union([
      z.array(z.tuple([z.string(), z.coerce.string()])).transform(Object.fromEntries),
      z.record(z.string(), z.coerce.string()),
    ])
    .nullish(),
  recipe_base_dir: z.string().nullish(),
});

/** Whether `ours` has all that `theirs` has. */
function holds(ours: string, theirs: string): boolean {
  if (!existsSync(ours) || isFolder(ours) !== isFolder(theirs)) return false;
  if (!isFolder(theirs)) return readFileSync(ours).equals(readFileSync(theirs));
  return namesIn(theirs).every((name) => holds(join(ours, name), join(theirs, name)));
}

/** Links are followed, so that an edit here never reaches Goose's file. */
function copy(theirs: string, ours: string): void {
  const partial = `${ours}.importing`;
  mkdirSync(dirname(ours), { recursive: true, mode: 0o700 });
  try {
    cpSync(theirs, partial, { recursive: true, dereference: true });
    renameSync(partial, ours);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

function fileMove({ mover }: Moving, home: GooseHome, kind: MoveKind, path: string): Move {
  const [theirs, ours] = [join(home.config, path), join(mover.config.paths.config, path)];
  const subject = { kind, name: basename(path) };
  try {
    if (!existsSync(ours)) return bringUnlessHere(subject, 'nothing', () => copy(theirs, ours));
    return bringUnlessHere(subject, holds(ours, theirs) ? 'the same' : 'another', () => {});
  } catch (error) {
    return left(subject, messageOf(error));
  }
}

export function folderMoves(
  moving: Moving,
  home: GooseHome,
  kind: MoveKind,
  folder: string,
): Move[] {
  const names = namesIn(join(home.config, folder)).filter((name) => !name.startsWith('.'));
  return names.map((name) => fileMove(moving, home, kind, join(folder, name)));
}

export function* contextMoves(moving: Moving, home: GooseHome): Generator<Move> {
  const named = jsonOrNothing(moving.mover.config.get('CONTEXT_FILE_NAMES'));
  const wanted = [...HINT_FILES, ...(Array.isArray(named) ? named : [])];
  for (const name of namesIn(home.config).filter((each) => wanted.includes(each))) {
    yield fileMove(moving, home, 'context', name);
  }
  yield* folderMoves(moving, home, 'context', 'skills');
}

function memoriesIn(path: string): string[] {
  const text = existsSync(path) ? readTextFile(path) : '';
  return text
    .split(/\n{2,}/)
    .map((entry) => entry.trim())
    .filter(Boolean);
}

/** Memories are a list, so Goose's join those of the same category here. */
export function* memoryMoves({ mover }: Moving, home: GooseHome): Generator<Move> {
  // Goose keeps them in its usual folder even under GOOSE_PATH_ROOT.
  const homes = mover.config.env.GOOSE_PATH_ROOT ? [home, gooseHome(mover.config, '')] : [home];
  const folder = homes.map(({ config }) => join(config, 'memory')).find(isFolder) ?? '';
  const names = namesIn(folder).filter((name) => name.endsWith('.txt'));
  for (const name of names) {
    const subject = { kind: 'memory', name: basename(name, '.txt') } as const;
    const path = join(mover.config.paths.config, 'memory', name);
    try {
      const ours = memoriesIn(path);
      const more = memoriesIn(join(folder, name)).filter((it) => !ours.includes(it));
      const text = [...ours, ...more].map((entry) => `${entry}\n\n`).join('');
      const here = more.length > 0 ? 'nothing' : 'the same';
      yield bringUnlessHere(subject, here, () => writeFileAtomically(path, text));
    } catch (error) {
      yield left(subject, messageOf(error));
    }
  }
}

function scheduleMove({ mover, actor }: Moving, home: GooseHome, written: unknown, ids: string[]) {
  const { id, source, cron, paused, parameters, recipe_base_dir: base } = parseInput(Job, written);
  const note = paused ? undefined : 'Pause it in Goose, or both will run it.';
  const detail = paused ? `${cron} (paused)` : cron;
  const subject = { kind: 'schedule', name: id, detail, note } as const;
  // A home that came from another machine has the copy, but not at its old path.
  const copied = join(home.data, 'scheduled_recipes', source.split(/[\\/]/).at(-1) ?? '');
  const name = [copied, source].find(existsSync);
  if (!name) return left(subject, `Its recipe ${source} is gone.`);
  const recipeFolder = base && isFolder(base) ? base : undefined;
  const wanted = { id, cron, recipe: { name }, params: parameters ?? {}, paused: paused ?? false };
  const cwd = mover.config.paths.home;
  return bringUnlessHere(subject, ids.includes(id) ? 'the same' : 'nothing', async () => {
    await addSchedule(mover, actor, { ...wanted, cwd }, { vouched: true, recipeFolder });
  });
}

export async function* scheduleMoves(moving: Moving, home: GooseHome): AsyncGenerator<Move> {
  const path = join(home.data, 'schedule.json');
  if (!existsSync(path)) return;
  const jobs = parseJson(path, readTextFile(path).trim() || '[]');
  if (!Array.isArray(jobs)) throw unreadable(path, 'it is not a list');
  const ids = (await listSchedules(moving.mover, moving.actor)).map(({ id }) => id);
  for (const [index, written] of jobs.entries()) {
    try {
      yield scheduleMove(moving, home, written, ids);
    } catch (error) {
      yield left({ kind: 'schedule', name: `Number ${index + 1}` }, messageOf(error));
    }
  }
}

export function otherMoves(home: GooseHome): Move[] {
  return LEFT_BEHIND.flatMap(([side, name, why]) => {
    const path = join(home[side], name);
    // Goose puts this app there itself.
    const own = isFolder(path) ? namesIn(path).filter((it) => it !== 'clock.html') : undefined;
    return (own ? own.length > 0 : existsSync(path)) ? left({ kind: 'other', name }, why) : [];
  });
}
