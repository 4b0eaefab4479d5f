// Files in gitignore's syntax, each of which rules its folder and all below it.
import { dirname, join, relative, sep } from 'node:path';
import ignore from 'ignore';
import type { Ignore } from 'ignore';
import { isWithin } from '../../base/files.ts';
import { readProse } from './prose.ts';

export interface RuleSet {
  /** Where the rules are written, for a message. */
  source: string;
  folder: string;
  rules: Ignore;
}

export function ruleSet(source: string, folder: string, text: string): RuleSet {
  // Git keeps a leading space or a trailing tab, and a rule with one then matches nothing.
  const lines = text.split('\n').map((line) => line.replaceAll(/^\s+|(?<![\\\s])\s+$/g, ''));
  return { source, folder, rules: ignore({ allowRelativePaths: true }).add(lines) };
}

/** The set that excludes the path. As in git, the innermost that has a say decides. */
export function excludedBy(
  sets: readonly RuleSet[],
  path: string,
  isFolder: boolean,
): RuleSet | undefined {
  for (const set of sets.toReversed()) {
    const name = relative(set.folder, path).replaceAll(sep, '/');
    if (name === '' || !isWithin(set.folder, path)) continue;
    const { ignored, unignored } = set.rules.test(isFolder ? `${name}/` : name);
    if (ignored || unignored) return ignored ? set : undefined;
  }
  return undefined;
}

/** Reads each folder's file of one name, once. Folders above `top` have no say. */
export class IgnoreFiles {
  readonly #name: string;
  readonly #top: string | undefined;
  readonly #known = new Map<string, Promise<RuleSet[]>>();

  constructor(name: string, top?: string) {
    this.#name = name;
    this.#top = top;
  }

  /** Those that rule what lies in the folder, the outermost first. */
  in(folder: string): Promise<RuleSet[]> {
    const sets = this.#known.get(folder) ?? this.#read(folder);
    this.#known.set(folder, sets);
    return sets;
  }

  async exclude(path: string, isFolder: boolean): Promise<RuleSet | undefined> {
    return excludedBy(await this.in(dirname(path)), path, isFolder);
  }

  async #read(folder: string): Promise<RuleSet[]> {
    if (this.#top !== undefined && !isWithin(this.#top, folder)) return [];
    const file = join(folder, this.#name);
    const [outer, text] = await Promise.all([
      dirname(folder) === folder ? [] : this.in(dirname(folder)),
      readProse(file),
    ]);
    return text === undefined ? outer : [...outer, ruleSet(file, folder, text)];
  }
}
