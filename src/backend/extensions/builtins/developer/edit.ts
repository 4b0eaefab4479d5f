import * as z from 'zod';
import { shorten } from '../../../base/text.ts';
import { defineTool, textResult } from '../built-in.ts';
import { applyChange, previewChange, undoChange } from './change.ts';
import type { Plan } from './change.ts';
import { splitLines } from './lines.ts';
import { canHold, lineEndOf, requireTextFile, withLineEnds } from './text-file.ts';
import { planUndo } from './undo.ts';

const MAX_LISTED_MATCHES = 10;

const plain = (text: string): string => text.replaceAll(/\r\n?/g, '\n');

/** Where `wanted` begins in `text`, up to a few times. */
function positionsOf(wanted: string, text: string): number[] {
  const positions: number[] = [];
  let at = text.indexOf(wanted);
  for (; at >= 0 && positions.length < MAX_LISTED_MATCHES; at = text.indexOf(wanted, at + 1)) {
    positions.push(at);
  }
  return positions;
}

/** The position in `text` of a position in `plain(text)`. */
function originalPosition(text: string, position: number): number {
  let original = position;
  for (let at = text.indexOf('\r\n'); at >= 0 && at < original; at = text.indexOf('\r\n', at + 2)) {
    original++;
  }
  return original;
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

/** Points the model to where its text nearly is, since the difference is mostly indentation. */
function hintFor(wanted: string, text: string): string {
  const wantedLines = splitLines(wanted.trim());
  const first = wantedLines[0]?.trim();
  const lines = splitLines(text);
  const index = first ? lines.findIndex((line) => line.includes(first)) : -1;
  if (index < 0) return 'Read the file again, and copy the text exactly.';
  const there = lines.slice(index, index + wantedLines.length).join('\n');
  return `From line ${index + 1} it has:\n${shorten(there, 2000)}`;
}

function editing(before: string, after: string): Plan {
  return async (target) => {
    const file = await requireTextFile(target);
    const [text, wanted] = [plain(file.text), plain(before)];
    const positions = positionsOf(wanted, text);
    const [position] = positions;
    if (position === undefined) {
      throw new Error(`The text was not found in ${target.shown}. ${hintFor(wanted, text)}`);
    }
    if (positions.length > 1) {
      const lines = positions.map((at) => lineAt(text, at)).join(', ');
      throw new Error(
        `The text is in ${target.shown} more than once, at lines ${lines}. ` +
          'Add lines around it until it is unique.',
      );
    }
    if (!canHold(file, after)) {
      throw new Error(`${target.shown} is in a legacy code page that cannot hold the new text.`);
    }
    const from = originalPosition(file.text, position);
    const to = originalPosition(file.text, position + wanted.length);
    const lineEnd = lineEndOf(file.text.slice(from, to)) ?? lineEndOf(file.text);
    const edited = file.text.slice(0, from) + withLineEnds(after, lineEnd) + file.text.slice(to);
    return {
      before: file.text,
      after: { ...file, text: edited },
      report: `Edited ${target.shown} at line ${lineAt(text, position)}.`,
    };
  };
}

export const edit = defineTool(
  z.object({
    path: z.string().min(1),
    before: z.string().min(1).describe('The exact text to replace. It must occur once.'),
    after: z.string().describe('What replaces it. Empty to delete it.'),
  }),
  {
    name: 'edit',
    title: 'Edit a file',
    description: 'Replaces one piece of text in a file.',
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: false },
    run: async ({ path, before, after }, run) =>
      textResult(await applyChange(path, editing(before, after), run)),
    preview: ({ path, before, after }, place) => previewChange(path, editing(before, after), place),
  },
);

export const undoEdit = defineTool(z.object({ path: z.string().min(1) }), {
  name: 'undo_edit',
  title: 'Undo an edit',
  description: 'Takes back the last write or edit of a file.',
  annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: false },
  run: async ({ path }, run) => textResult(await undoChange(path, run)),
  preview: ({ path }, place) => previewChange(path, planUndo, place),
});
