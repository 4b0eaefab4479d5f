import type { DiffFile, DiffSummary } from '../../../contracts/evidence.ts';
import { decodeText } from '../../base/text.ts';
import type { Db } from '../../store/schema.ts';
import { readBlob } from './records.ts';

/** Files that differ by more lines than this count as rewritten, which takes no time to find. */
const MAX_EDITS = 4000;
const MAX_PATCH_CHARS = 1_000_000;

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

async function hunksOf(
  before: string,
  after: string,
): Promise<{ heading: string; lines: string[] }[]> {
  const { structuredPatch } = await import('diff');
  const options = { context: 3, maxEditLength: MAX_EDITS };
  const found =
    before && after ? structuredPatch('', '', before, after, '', '', options) : undefined;
  if (found) {
    return found.hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => ({
      heading: `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      lines,
    }));
  }
  const [removed, added] = [linesOf(before), linesOf(after)];
  const range = ({ length }: string[]): string => `${Math.min(1, length)},${length}`;
  const lines = [...removed.map((line) => `-${line}`), ...added.map((line) => `+${line}`)];
  return [{ heading: `@@ -${range(removed)} +${range(added)} @@`, lines }];
}

async function textOf(db: Db, checksum: string | undefined): Promise<string | null> {
  const text = checksum ? decodeText(await readBlob(db, checksum)) : '';
  return text?.includes('\0') ? null : text;
}

/** Each side is a checksum, or nothing for a file that is not there. */
export async function diffFile(
  db: Db,
  path: string,
  from: string | undefined,
  to: string | undefined,
): Promise<DiffFile> {
  const status = from ? (to ? 'modified' : 'deleted') : 'added';
  return diffTexts({ path, status }, await textOf(db, from), await textOf(db, to));
}

/** A side that is null has no text to show. */
export async function diffTexts(
  { path, status }: Pick<DiffFile, 'path' | 'status'>,
  before: string | null,
  after: string | null,
): Promise<DiffFile> {
  if (before === null || after === null) return { path, status, insertions: 0, deletions: 0 };
  const hunks = await hunksOf(before, after);
  const count = (sign: string): number =>
    hunks.reduce((sum, { lines }) => sum + lines.filter((line) => line.startsWith(sign)).length, 0);
  const names = [
    status === 'added' ? '--- /dev/null' : `--- a/${path}`,
    status === 'deleted' ? '+++ /dev/null' : `+++ b/${path}`,
  ];
  const patch = `${[...names, ...hunks.flatMap(({ heading, lines }) => [heading, ...lines])].join('\n')}\n`;
  const shown = patch.length <= MAX_PATCH_CHARS ? patch : undefined;
  return { path, status, insertions: count('+'), deletions: count('-'), patch: shown };
}

export function summarise(files: DiffFile[]): DiffSummary {
  const total = (field: 'insertions' | 'deletions'): number =>
    files.reduce((sum, file) => sum + file[field], 0);
  return {
    filesChanged: files.length,
    insertions: total('insertions'),
    deletions: total('deletions'),
    files,
  };
}
