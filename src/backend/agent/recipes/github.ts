// GOOSE_RECIPE_GITHUB_REPO: a repository with a folder for each recipe, as NAME/recipe.yaml.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import * as z from 'zod';
import { MAX_RECIPE_LENGTH } from '../../../contracts/recipe.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import type { Config } from '../../config/config.ts';
import { download } from '../../extensions/remote/download.ts';
import { openSecrets } from '../../identity/secrets.ts';
import { newId } from '../../store/ids.ts';
import { ENDINGS } from './files.ts';

const DEFAULT_URL = 'https://api.github.com';
const LIMITS = { bytes: 16 * MAX_RECIPE_LENGTH, seconds: 15 };
const MAX_FILES = 200;
const AT_ONCE = 6;
/** Any other mode is a folder, a symbolic link or a submodule. */
const FILE_MODES: Record<string, number> = { '100644': 0o644, '100755': 0o755 };

const Sha = z.string().regex(/^[\da-f]{40,64}$/);
const Tree = z.object({
  tree: z.array(z.object({ path: z.string(), mode: z.string(), sha: Sha })),
  truncated: z.boolean(),
});
type Item = z.infer<typeof Tree>['tree'][number];

async function tokenFor(config: Config, address: string): Promise<string | undefined> {
  const secrets = openSecrets(config);
  const token = (await secrets.get('GH_TOKEN')) ?? (await secrets.get('GITHUB_TOKEN'));
  if (token || address !== DEFAULT_URL) return token;
  // Goose's users are signed in to the GitHub CLI. Without it, a public repository still works.
  const options = { env: config.env, timeout: 5000 };
  const asked = promisify(execFile)('gh', ['auth', 'token', '--hostname', 'github.com'], options);
  return (await asked.catch(() => undefined))?.stdout.trim();
}

export class RecipeRepository {
  readonly #config: Config;
  readonly #name: string;
  readonly #address: string;
  readonly #limit = pLimit(AT_ONCE);
  #token: Promise<string | undefined> | undefined;

  constructor(config: Config, name: string) {
    this.#config = config;
    this.#name = name;
    this.#address = (config.get('GOOSEFACTORY_GITHUB_URL') ?? DEFAULT_URL).replace(/\/$/, '');
  }

  /** The file of each recipe, by its name. */
  list(): Promise<{ name: string; bytes: Buffer }[]> {
    return this.#asking(async () => {
      const recipes = (await this.#tree()).flatMap((item) => {
        const [, name] = /^([^/]+)\/recipe\.(?:ya?ml|json)$/.exec(item.path) ?? [];
        return name && item.mode in FILE_MODES ? { name, item } : [];
      });
      const read = recipes.map(async ({ name, item }) => ({ name, bytes: await this.#blob(item) }));
      return Promise.all(read);
    });
  }

  /** Brings the recipe's folder into the cache, and gives the path of its file there. */
  fetch(name: string): Promise<string | undefined> {
    return this.#asking(async () => {
      const tree = await this.#tree();
      const own = tree.filter(
        ({ path, mode }) => path.startsWith(`${name}/`) && mode in FILE_MODES,
      );
      const main = ENDINGS.map((ending) => `recipe${ending}`).find((file) =>
        own.some(({ path }) => path === `${name}/${file}`),
      );
      const version = tree.find(({ path }) => path === name)?.sha;
      if (!main || !version) return undefined;
      if (own.length > MAX_FILES) throw new Error(`${name} has more than ${MAX_FILES} files`);
      const folder = join(this.#config.paths.cache, 'recipes', version);
      await this.#cache(folder, async (draft) => {
        const contents = await Promise.all(own.map((item) => this.#blob(item)));
        own.forEach(({ path, mode }, index) => {
          const target = resolve(draft, path.slice(name.length + 1));
          if (!isWithin(draft, target)) throw new Error(`${path} is outside its folder`);
          mkdirSync(dirname(target), { recursive: true });
          writeFileSync(target, contents[index] ?? '', { mode: FILE_MODES[mode] });
        });
      });
      return join(folder, main);
    });
  }

  async #asking<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      if (!/^[\w-]+\/(?!\.\.?$)[\w.-]+$/.test(this.#name)) throw new Error('it must be owner/name');
      return await work();
    } catch (cause) {
      const hint = /status 40[134]/.test(messageOf(cause))
        ? ' For a private repository, set GITHUB_TOKEN or run `gh auth login`.'
        : '';
      const message = `The repository ${this.#name} (GOOSE_RECIPE_GITHUB_REPO) cannot be read: ${messageOf(cause)}.${hint}`;
      throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
    }
  }

  async #get(path: string, accept: string): Promise<Buffer> {
    const token = await (this.#token ??= tokenFor(this.#config, this.#address));
    const headers = {
      accept,
      'user-agent': 'GooseFactory',
      ...(token && { authorization: `Bearer ${token}` }),
    };
    const url = `${this.#address}/repos/${this.#name}/git/${path}`;
    return this.#limit(() => download(this.#config.env, url, LIMITS, { headers }));
  }

  async #tree(): Promise<Item[]> {
    const bytes = await this.#get('trees/HEAD?recursive=1', 'application/vnd.github+json');
    const { data } = Tree.safeParse(JSON.parse(bytes.toString()));
    if (!data) throw new Error('its answer has an unknown form');
    if (data.truncated) throw new Error('it has too many files');
    return data.tree;
  }

  async #blob({ sha }: Item): Promise<Buffer> {
    const path = join(this.#config.paths.cache, 'recipes', sha);
    await this.#cache(path, async (draft) =>
      writeFileSync(draft, await this.#get(`blobs/${sha}`, 'application/vnd.github.raw+json')),
    );
    return readFileSync(path);
  }

  /** Git names things by their content, so what is there is never stale. */
  async #cache(path: string, make: (draft: string) => Promise<void>): Promise<void> {
    if (existsSync(path)) return;
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const draft = `${path}.${newId()}`;
    try {
      await make(draft);
      if (!existsSync(path)) renameSync(draft, path);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
}
