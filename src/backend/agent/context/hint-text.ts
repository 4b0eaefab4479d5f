// Reads hint files, with the files that they name by `@path`.
import { realpath } from 'node:fs/promises';
import { dirname, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { shorten } from '../../base/text.ts';
import { Bars } from '../../extensions/project/bars.ts';
import { IgnoreFiles } from '../../extensions/project/ignore-files.ts';
import { locator, shownPath, unlessClosed } from '../../extensions/project/paths.ts';
import type { Place } from '../../extensions/project/place.ts';
import { readProse } from '../../extensions/project/prose.ts';
import type { HintFile } from './hints.ts';

const MAX_DEPTH = 3;
const MAX_REFERENCES = 100;
const MAX_FILE_CHARACTERS = 50_000;
const MAX_CHARACTERS = 120_000;
const REFERENCE = /(?<![^\s([])@(?:"([^"\n]+)"|([^\s)\]]*[^\s)\].,;:!?]))/g;

// oxlint-disable-next-line no-control-regex -- these tell a binary file from text
const BINARY = /[\x01-\x08]/;
const LEAD = `## Hints
The person keeps these instructions for you. Where two disagree, the one nearer the work holds.`;

function referencesIn(text: string): string[] {
  const names = Array.from(text.matchAll(REFERENCE), ([, quoted, bare = '']) => quoted ?? bare);
  return [...new Set(names)].slice(0, MAX_REFERENCES).map((name) => name.replaceAll('\\', '/'));
}

export async function hintText(files: HintFile[], place: Place): Promise<string> {
  const [locate, bars] = await Promise.all([locator(place), Bars.open(place)]);
  const seen = new Set<string>();
  const sections: string[] = [];
  let room = MAX_CHARACTERS;

  /** The real path, if the file may be read. Global hints lie in a folder that tools may not read. */
  async function reach(path: string, { isGlobal }: HintFile): Promise<string | undefined> {
    if (!isGlobal) return (await unlessClosed(locate(path, { despiteGit: true })))?.real;
    const real = await realpath(path).catch(() => undefined);
    return real && !(await bars.cause(real, false, { despiteGit: true })) ? real : undefined;
  }

  async function mayPullIn(real: string, { boundary }: HintFile): Promise<boolean> {
    const root = await realpath(boundary);
    if (!isWithin(root, real) || relative(root, real).split(sep).includes('.git')) return false;
    return !(await new IgnoreFiles('.gitignore', root).exclude(real, false));
  }

  async function add(path: string, origin: HintFile, depth: number): Promise<void> {
    const real = room > 0 ? await reach(path, origin) : undefined;
    if (!real || seen.has(real) || (depth > 0 && !(await mayPullIn(real, origin)))) return;
    seen.add(real);
    const whole = await readProse(real).catch((error: unknown) => `[${messageOf(error)}]`);
    if (!whole?.trim() || BINARY.test(whole)) return;
    const text = shorten(whole.trim(), Math.min(room, MAX_FILE_CHARACTERS));
    const note = text.length < whole.trim().length ? '\n[The rest of this file is left out.]' : '';
    room -= text.length;
    sections.push(`### ${shownPath(place.cwd, path)}\n${text}${note}`);
    if (depth === MAX_DEPTH) return;
    for (const name of referencesIn(text)) {
      await add(resolve(dirname(path), name), origin, depth + 1);
    }
  }

  for (const file of files) await add(file.path, file, 0);
  if (room <= 0) sections.push('[Further hints are left out for their length.]');
  return sections.length > 0 ? [LEAD, ...sections].join('\n\n') : '';
}
