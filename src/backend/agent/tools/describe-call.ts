import { dirname, isAbsolute, sep } from 'node:path';
import type { JsonObject } from '../../../contracts/common.ts';
import type { RuleScope } from '../../../contracts/permission.ts';
import type { Tool, ToolPreview } from '../../../contracts/tool.ts';
import { isWithin } from '../../base/files.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { argumentText, literalPattern } from '../../decisions/rule-patterns.ts';

const COMMAND_ARGUMENTS = new Set(['command', 'cmd', 'script', 'code', 'sql', 'args']);
const PATH_ARGUMENT = /^(path|file|file_?path|file_?name|source|destination|dir(ectory)?)$/i;

/** `list_invoices` and `listInvoices` both become "List invoices". */
export function plainName(name: string): string {
  const spaced = oneLine(name.replaceAll(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replaceAll(/[_-]+/g, ' '));
  return spaced.charAt(0).toUpperCase() + spaced.slice(1).toLowerCase();
}

export function callTitle(
  tool: Pick<Tool, 'name' | 'title'>,
  preview?: ToolPreview | null,
): string {
  if (preview?.type === 'command') return 'Run a shell command';
  return shorten(oneLine(tool.title || plainName(tool.name)), 100);
}

export function callSummary(input: JsonObject, preview?: ToolPreview | null): string {
  if (preview) return shorten(preview.type === 'command' ? preview.command : preview.path, 300);
  const pairs = Object.entries(input).map(([name, value]) => `${name}: ${argumentText(value)}`);
  return shorten(pairs.join(', '), 300) || 'No arguments';
}

function pathPattern(path: string, cwd: string): string {
  if (!isAbsolute(path) || !isWithin(cwd, dirname(path))) return literalPattern(path);
  return `${literalPattern(dirname(path) + sep)}*`;
}

/** Pins the command that runs and the place that is touched, and leaves other arguments free. */
export function suggestRule(input: JsonObject, cwd: string): RuleScope {
  const patterns = Object.entries(input).flatMap(([name, value]) => {
    if (COMMAND_ARGUMENTS.has(name)) return [[name, literalPattern(argumentText(value))]];
    if (!PATH_ARGUMENT.test(name) || typeof value !== 'string') return [];
    return [[name, pathPattern(value, cwd)]];
  });
  return { patterns: Object.fromEntries(patterns) as RuleScope['patterns'], folder: cwd };
}
