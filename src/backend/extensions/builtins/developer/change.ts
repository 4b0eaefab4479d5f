import type { ToolPreview } from '../../../../contracts/tool.ts';
import type { Run, Workplace } from '../built-in.ts';
import { locate } from '../../project/paths.ts';
import type { Target } from '../../project/paths.ts';
import { saveTextFile } from './text-file.ts';
import type { TextFile } from './text-file.ts';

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
export function applyChange(path: string, plan: Plan, run: Run): Promise<string> {
  const apply = async (): Promise<string> => {
    run.signal.throwIfAborted();
    const target = await locate(path, run);
    const { after, report } = await plan(target);
    await saveTextFile(target, after);
    return report;
  };
  const applied = last.then(apply, apply);
  last = applied;
  return applied;
}

export async function previewChange(
  path: string,
  plan: Plan,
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
