import type { DiffFile, DiffSummary } from '../../../contracts/evidence.ts';
import { redact } from '../../base/redaction.ts';
import { diffTexts, summarise } from '../../factory/assets/diff.ts';
import { matching } from '../globs.ts';
import { asText, textAt } from './baseline.ts';
import type { Baseline, Change, Watch } from './baseline.ts';
import { readObject } from './git.ts';
import type { FileState } from './scan.ts';

const MAX_LISTED_FILES = 200;
/** A task carries its diff into every list and event. */
const MAX_PATCH_CHARACTERS = 200_000;

function linkText({ id }: FileState): string {
  return `A link to ${id.split('\0')[0]}\n`;
}

async function sidesOf(
  { root, git, texts }: Baseline,
  { site }: Watch,
  { fromRoot, before, after, isOnlyCommitted }: Change,
): Promise<(string | null)[]> {
  const fromGit = async ({ id }: FileState): Promise<string | null> => {
    const bytes = git && (await readObject(site, root, id));
    return bytes ? asText(bytes) : null;
  };
  const side = (state: FileState | undefined, read: (it: FileState) => Promise<string | null>) =>
    state ? (state.kind === 'link' ? linkText(state) : read(state)) : '';
  return Promise.all([
    side(before, async (it) => texts.find(([path]) => path === fromRoot)?.[1] ?? fromGit(it)),
    side(after, (it) => (isOnlyCommitted ? fromGit(it) : textAt(root, fromRoot, it))),
  ]);
}

export async function diffOf(
  baseline: Baseline,
  watch: Watch,
  changes: Change[],
): Promise<DiffSummary> {
  // A forbidden file often holds secrets, which must not spread into the evidence.
  const isForbidden = matching(watch.rules.forbidden_paths);
  const files: DiffFile[] = [];
  let room = MAX_PATCH_CHARACTERS;
  for (const change of changes.slice(0, MAX_LISTED_FILES)) {
    const sides = isForbidden(change.path) ? [] : await sidesOf(baseline, watch, change);
    const [before = null, after = null] = sides.map(
      (text) => text && text.replaceAll('\r\n', '\n'),
    );
    const { patch = '', ...file } = await diffTexts(change, before, after);
    const isShown = file.insertions + file.deletions > 0 && patch.length <= room;
    if (isShown) room -= patch.length;
    files.push(isShown ? { ...file, patch: redact(patch) } : file);
  }
  return { ...summarise(files), filesChanged: changes.length };
}
