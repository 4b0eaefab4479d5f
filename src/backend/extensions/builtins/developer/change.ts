import { basename } from 'node:path';
import type { ToolPreview } from '../../../../contracts/tool.ts';
import type { Run, Workplace } from '../built-in.ts';
import { locate } from '../../project/paths.ts';
import type { Target } from '../../project/paths.ts';
import { encode } from './text-file.ts';
import type { TextFile } from './text-file.ts';
import { saveUndoably, undo } from './undo.ts';

const DIFF_TIMEOUT_MS = 500;
const MAX_PATCH_CHARACTERS = 500_000;

export interface Change {
  /** Undefined for a new file. */
  before: string | undefined;
  after: TextFile;
  /** What the model is told once it is made. */
  report: string;
}

/** Works a change out from the file as it is now, and writes nothing. */
export type Plan = (target: Target) => Promise<Change>;

/** The changes of all chats, so that two of one file never start from the same text. */
let last: Promise<unknown> = Promise.resolve();

/** Changes are made one at a time, in the order in which they were asked for. */
function inTurn(
  path: string,
  run: Run,
  change: (target: Target) => Promise<string>,
): Promise<string> {
  const apply = async (): Promise<string> => {
    run.signal.throwIfAborted();
    const target = await locate(path, run);
    if (
      [target.real, target.shown].some((name) => basename(name).toLowerCase() === '.gooseignore')
    ) {
      throw new Error('Only the person changes a .gooseignore. Tell them what to put in it.');
    }
    return change(target);
  };
  const applied = last.then(apply, apply);
  last = applied;
  return applied;
}

export function applyChange(path: string, plan: Plan, run: Run): Promise<string> {
  return inTurn(path, run, async (target) => {
    const { after, report } = await plan(target);
    await saveUndoably(target, encode(after));
    return report;
  });
}

export function undoChange(path: string, run: Run): Promise<string> {
  return inTurn(path, run, undo);
}

export async function previewChange(
  path: string,
  plan: (target: Target) => Promise<Omit<Change, 'report'>>,
  place: Workplace,
): Promise<ToolPreview | undefined> {
  const target = await locate(path, place);
  const [{ before, after }, diff] = await Promise.all([plan(target), import('diff')]);
  const plain = (text: string): string => text.replaceAll(/\r\n?/g, '\n');
  const patch = diff.createTwoFilesPatch(
    before === undefined ? '/dev/null' : target.shown,
    target.shown,
    plain(before ?? ''),
    plain(after.text),
    undefined,
    undefined,
    { context: 3, timeout: DIFF_TIMEOUT_MS, headerOptions: diff.FILE_HEADERS_ONLY },
  );
  if (patch === undefined || patch.length > MAX_PATCH_CHARACTERS) return undefined;
  return { type: 'diff', path: target.shown, patch };
}
