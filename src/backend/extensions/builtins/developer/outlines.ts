// Words the outlines of source files for the model.
import { plural } from '../../../base/plural.ts';
import type { Run } from '../built-in.ts';
import { grammarOf, LANGUAGE_NAMES } from '../reader/grammars.ts';
import type { Definition, Outline } from '../reader/jobs.ts';
import { readApart } from '../reader/reader.ts';
import type { Analysis } from './analyze.ts';
import { filesUnder } from './files-under.ts';

const DEFAULT_FOLDER_DEPTH = 3;
const DEFAULT_FOLLOW_DEPTH = 2;
const MAX_FILES = 2000;
const MAX_LINES = 1000;
const NAMES_PER_FILE = 8;

function ofFile({ name, lines, imports, definitions, problem }: Outline): string[] {
  return [
    `${name}: ${problem ?? plural(lines, 'line')}`,
    ...imports,
    ...definitions.map(
      ({ depth, from, to, signature }) => `${'  '.repeat(depth)}${from}-${to} ${signature}`,
    ),
  ];
}

function summaryOf({ name, lines, definitions, problem }: Outline): string {
  const names = [...new Set(definitions.filter(({ depth }) => depth === 0).map((it) => it.name))];
  const more = names.length - NAMES_PER_FILE;
  const listed = names.slice(0, NAMES_PER_FILE).join(', ') + (more > 0 ? ` and ${more} more` : '');
  return `${name} (${problem ?? plural(lines, 'line')})${listed && `: ${listed}`}`;
}

interface Edge {
  caller: string;
  callee: string;
  place: string;
}

/** The calls that lead to the name, or on from it, a level of indent for each step. */
function follow(edges: Edge[], start: string, by: 'caller' | 'callee', steps: number): string[] {
  const byName = Map.groupBy(edges, (edge) => edge[by]);
  const seen = new Set([start]);
  const from = (name: string, step: number): string[] =>
    (byName.get(name) ?? []).flatMap(({ caller, callee, place }) => {
      const next = by === 'callee' ? caller : callee;
      const line = `${'  '.repeat(step)}${next || '(top level)'} at ${place}`;
      if (step >= steps || seen.has(next)) return [line];
      seen.add(next);
      return [line, ...from(next, step + 1)];
    });
  const lines = from(start, 1);
  return lines.length > 0 ? lines : ['  nothing'];
}

function aroundName(outlines: Outline[], focus: string, steps: number): string[] {
  const defined = new Set(outlines.flatMap(({ definitions }) => definitions.map((it) => it.name)));
  const edges = outlines.flatMap(({ name, calls }) =>
    calls.map(({ caller, callee, line }) => ({ caller, callee, place: `${name}:${line}` })),
  );
  const isIt = ({ name }: Definition): boolean => name === focus;
  const places = outlines.flatMap(({ name, definitions }) =>
    definitions
      .filter(isIt)
      .map(({ from, to, signature }) => `  ${name}:${from}-${to} ${signature}`),
  );
  const head = places.length > 0 ? ['Defined:', ...places] : [`${focus} is not defined here.`];
  if (steps === 0) return head;
  const withinProject = edges.filter(({ callee }) => defined.has(callee));
  return [
    ...head,
    'Called by:',
    ...follow(edges, focus, 'callee', steps),
    'Calls:',
    ...follow(withinProject, focus, 'caller', steps),
    '[Calls are matched by name alone.]',
  ];
}

export async function outline(analysis: Analysis, run: Run): Promise<string> {
  const { path, focus, follow_depth = DEFAULT_FOLLOW_DEPTH } = analysis;
  const depth = analysis.max_depth ?? (focus ? 0 : DEFAULT_FOLDER_DEPTH);
  const { files: all, isFolder, notes } = await filesUnder(path, run, depth || undefined);
  const files = all.filter(({ shown }) => grammarOf(shown));
  if (files.length === 0) throw new Error(`Found no code there in ${LANGUAGE_NAMES}.`);
  if (files.length > MAX_FILES) {
    throw new Error(`That is over ${MAX_FILES} source files. Name a subfolder, or a max_depth.`);
  }
  const outlines = await readApart('outline', { files, withCalls: Boolean(focus) }, run);
  const lines = focus
    ? aroundName(outlines, focus.split(/\.|::/).at(-1) ?? focus, follow_depth)
    : outlines.flatMap(isFolder ? summaryOf : ofFile);
  if (lines.length > MAX_LINES)
    notes.push(`[${lines.length - MAX_LINES} more lines are left out.]`);
  if (isFolder && depth > 0) notes.push(`[Down to a depth of ${depth}.]`);
  return [...lines.slice(0, MAX_LINES), ...notes].join('\n');
}
