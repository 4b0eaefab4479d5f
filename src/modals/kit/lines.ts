import type { ReviewDocument } from '../../contracts/modal.ts';

export interface Line {
  kind: 'plain' | 'heading' | 'added' | 'removed' | 'gap';
  text: string;
  /** In the new file, or for a removed line in the old one. A gap has none. */
  number?: number;
}

const HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)/;

export function splitLines(text: string): string[] {
  return text.replace(/\r?\n$/, '').split(/\r?\n/);
}

function linesOfPatch(patch: string[]): Line[] {
  const lines: Line[] = [];
  let next: { old: number; new: number } | undefined;
  for (const line of patch) {
    const hunk = HUNK.exec(line);
    const text = line.slice(1);
    if (hunk) {
      if (next) lines.push({ kind: 'gap', text: '' });
      next = { old: Number(hunk[1]), new: Number(hunk[2]) };
    } else if (!next || line.startsWith('\\')) continue;
    else if (line.startsWith('+')) lines.push({ kind: 'added', text, number: next.new++ });
    else if (line.startsWith('-')) lines.push({ kind: 'removed', text, number: next.old++ });
    else {
      next.old += 1;
      lines.push({ kind: 'plain', text, number: next.new++ });
    }
  }
  return lines;
}

export function linesOf({ format, text }: Pick<ReviewDocument, 'format' | 'text'>): Line[] {
  const lines = splitLines(text);
  if (format === 'diff' && lines.some((line) => HUNK.test(line))) return linesOfPatch(lines);
  const kindOf = (line: string) => (format === 'outline' && /^\S/.test(line) ? 'heading' : 'plain');
  return lines.map((line, at) => ({ kind: kindOf(line), text: line, number: at + 1 }));
}
