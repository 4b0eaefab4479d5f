import type { JsonObject } from '../../contracts/common.ts';
import type { RuleScope } from '../../contracts/permission.ts';
import { isWithin } from '../base/files.ts';

/** What lets a shell run a second command, redirect, or expand a variable. */
const SHELL_OPERATOR = /[;&|<>`$()\n\r]/;
/** A `..` step, also one that quotes or escapes hide from a plain search. */
const PARENT_STEP = /(^|[\s/\\=:,{])['"]*\.['"\\]*\.['"]*($|[\s/\\,}])/g;

/** A pattern that matches this text alone. */
export function literalPattern(text: string): string {
  return text.replaceAll(/\\(?=\\*(\*|$))|\*/g, String.raw`\$&`);
}

/** The fixed texts around the wildcards. A backslash escapes only before `*` or at the end. */
function fixedParts(pattern: string): string[] {
  const parts: string[] = [];
  let current = '';
  for (const [token, slashes = '', ending] of pattern.matchAll(/(\\*)(\*|$)|\\+|[^\\*]+/g)) {
    if (ending === undefined) {
      current += token;
      continue;
    }
    const isEscaped = slashes.length % 2 === 1;
    current += '\\'.repeat(Math.floor(slashes.length / 2));
    if (isEscaped) current += ending || '\\';
    else if (ending) {
      parts.push(current);
      current = '';
    }
  }
  return [...parts, current];
}

function countParentSteps(text: string): number {
  // Doubling each slash keeps two steps in a row from sharing the one between them.
  return text.replaceAll('/', '//').match(PARENT_STEP)?.length ?? 0;
}

/** `*` stands for any text that adds neither a shell operator nor a step out of a folder. */
export function matchesPattern(pattern: string, value: string): boolean {
  const [head = '', ...rest] = fixedParts(pattern);
  const tail = rest.pop();
  if (tail === undefined) return value === head;
  if (!value.startsWith(head) || !value.slice(head.length).endsWith(tail)) return false;
  if (countParentSteps(value) > countParentSteps([head, ...rest, tail].join('x'))) return false;

  let remaining = value.slice(head.length, value.length - tail.length);
  for (const part of rest) {
    const index = remaining.indexOf(part);
    if (index < 0 || SHELL_OPERATOR.test(remaining.slice(0, index))) return false;
    remaining = remaining.slice(index + part.length);
  }
  return !SHELL_OPERATOR.test(remaining);
}

/** An argument as a pattern sees it. */
export function argumentText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function scopeCovers(scope: RuleScope, cwd: string, input: JsonObject): boolean {
  if (scope.folder !== null && !isWithin(scope.folder, cwd)) return false;
  return Object.entries(scope.patterns).every(
    ([name, pattern]) =>
      Object.hasOwn(input, name) && matchesPattern(pattern, argumentText(input[name])),
  );
}
