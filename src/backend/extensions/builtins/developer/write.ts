import * as z from 'zod';
import { plural } from '../../../base/plural.ts';
import { defineTool, textResult } from '../built-in.ts';
import { applyChange, previewChange } from './change.ts';
import type { Plan } from './change.ts';
import { splitLines } from './lines.ts';
import { canHold, lineEndOf, NEW_FILE, NotText, readTextFile, withLineEnds } from './text-file.ts';

function writing(content: string): Plan {
  return async (target) => {
    const old = await readTextFile(target).catch((error: unknown) => {
      if (!(error instanceof NotText)) throw error;
      return { ...NEW_FILE, text: '(content that cannot be shown)' };
    });
    const format = old && canHold(old, content) ? old : NEW_FILE;
    const usesCrLf = lineEndOf(old?.text ?? '') === '\r\n';
    const lines = plural(splitLines(content).length, 'line');
    return {
      before: old?.text,
      after: { ...format, text: usesCrLf ? withLineEnds(content, '\r\n') : content },
      report: `${old ? 'Replaced' : 'Created'} ${target.shown} (${lines}).`,
    };
  };
}

export const write = defineTool(z.object({ path: z.string().min(1), content: z.string() }), {
  name: 'write',
  title: 'Write a file',
  description: 'Creates a file, with its folders, or replaces all of its content.',
  annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: false },
  run: async ({ path, content }, run) => textResult(await applyChange(path, writing(content), run)),
  preview: ({ path, content }, place) => previewChange(path, writing(content), place),
});
