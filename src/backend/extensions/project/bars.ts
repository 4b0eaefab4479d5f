// Which paths `.gooseignore`, or what stands in for it, keeps the tools from.
import { realpath } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { isWithin } from '../../base/files.ts';
import { excludedBy, IgnoreFiles, ruleSet } from './ignore-files.ts';
import type { RuleSet } from './ignore-files.ts';
import type { Place } from './place.ts';
import { readProse } from './prose.ts';

const DEFAULTS = ['.env', '.env.*', 'secrets.*'];
const HOW_TO_LIFT = 'which holds until the person writes a .gooseignore';

export interface BarOptions {
  /** Leaves `.gitignore` out, for a path that is no ordinary part of the project. */
  despiteGit?: boolean;
}

export class Bars {
  /** The working folder as it is named and as it really is, since a path may be given by either. */
  readonly #homes: { folder: string; gitFiles: IgnoreFiles }[];
  readonly #files = new IgnoreFiles('.gooseignore');
  readonly #global: RuleSet | undefined;
  readonly #defaults = ruleSet('', '', DEFAULTS.join('\n'));

  private constructor(folders: string[], global: RuleSet | undefined) {
    this.#global = global;
    this.#homes = folders.map((folder) => ({
      folder,
      gitFiles: new IgnoreFiles('.gitignore', folder),
    }));
  }

  static async open({ cwd, paths }: Place): Promise<Bars> {
    const file = join(paths.config, '.gooseignore');
    const [real, text] = await Promise.all([realpath(cwd), readProse(file)]);
    const global = text === undefined ? undefined : ruleSet(file, '', text);
    return new Bars([...new Set([real, cwd])], global);
  }

  /** What bars the path, in words that follow "is barred by". */
  async cause(path: string, isFolder: boolean, options?: BarOptions): Promise<string | undefined> {
    const home = this.#homes.find(({ folder }) => isWithin(folder, path));
    const folder = home?.folder ?? parse(path).root;
    const written = await this.#files.in(dirname(path));
    const sets = this.#global ? [{ ...this.#global, folder }, ...written] : written;
    if (sets.length > 0) return excludedBy(sets, path, isFolder)?.source;
    if (excludedBy([{ ...this.#defaults, folder }], path, isFolder)) {
      return `the default of .gooseignore (${DEFAULTS.join(', ')}), ${HOW_TO_LIFT}`;
    }
    const git = !options?.despiteGit && (await home?.gitFiles.exclude(path, isFolder));
    return git ? `${git.source}, ${HOW_TO_LIFT}` : undefined;
  }
}
