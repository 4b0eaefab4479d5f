// Which calls are alike, and the narrowest rule that covers a run of them.
import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import type { RuleScope } from '../../../contracts/permission.ts';
import { argumentText, literalPattern } from '../../decisions/rule-patterns.ts';
import { insideFolder, roleOf } from '../../decisions/trust.ts';
import type { ArgumentRole, Call } from '../../decisions/trust.ts';

function folderOf(path: string): string {
  return path.replace(/[^/\\]*$/, '');
}

/** A project's top folder, such as `src/`. Outside the project, the file's own folder. */
function areaOf(cwd: string, path: string): string {
  const inside = insideFolder(cwd, path);
  const top = /^(?![a-z]:)[^/\\]+[/\\]/i.exec(inside)?.[0];
  if (top) return path.slice(0, path.length - inside.length) + top;
  // A wildcard at the project's root would cover all of it.
  return folderOf(inside) || path;
}

/** The same for calls that differ only in prose, ids, or the file within one area. */
export function likenessOf(call: Call, callKind: string): string {
  const traits = Object.entries(call.input).map(([name, value]) => {
    const role = roleOf(call, name, value);
    if (role === 'path') return [name, areaOf(call.cwd, String(value))];
    return role === 'choice' ? [name, value] : [name];
  });
  const text = JSON.stringify([
    callKind,
    call.cwd,
    traits.map((each) => JSON.stringify(each)).sort(),
  ]);
  return createHash('sha256').update(text).digest('base64url');
}

function commonStart(texts: string[][]): string[] {
  const [first = []] = texts;
  const end = first.findIndex((piece, at) => texts.some((text) => text[at] !== piece));
  return end < 0 ? first : first.slice(0, end);
}

function patternFor(role: ArgumentRole, values: string[]): string | undefined {
  const [first = ''] = values;
  if (role === 'prose') return undefined;
  if (values.every((value) => value === first)) return literalPattern(first);
  if (role === 'command') {
    return `${literalPattern(commonStart(values.map((value) => value.split(' '))).join(' '))}*`;
  }
  if (role !== 'path') return undefined;
  const folder = folderOf(commonStart(values.map((value) => Array.from(value))).join(''));
  const ending = values.every((value) => extname(value) === extname(first)) ? extname(first) : '';
  return `${literalPattern(folder)}*${literalPattern(ending)}`;
}

/** Whatever stayed the same is pinned. */
export function narrowestScope(latest: Call, run: Call[]): RuleScope {
  const patterns = Object.entries(latest.input).flatMap(([name, value]) => {
    const values = run.map(({ input }) => argumentText(input[name]));
    const pattern = patternFor(roleOf(latest, name, value), values);
    return pattern === undefined ? [] : [[name, pattern] as const];
  });
  return { patterns: Object.fromEntries(patterns), folder: latest.cwd };
}
