import { spawn } from 'node:child_process';
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import type { Variables } from '../config/variables.ts';
import { inheritedEnvironment, pathVariable } from './environment.ts';
import { createReaper } from './reaper.ts';
import { SearchPath } from './search-path.ts';

/** How long output is still read after an exit, when something else keeps the pipes open. */
const DRAIN_MS = 200;

export interface Command {
  cmd: string;
  args: readonly string[];
  cwd: string;
  variables: Variables;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Child {
  process: ChildProcessWithoutNullStreams;
  /** Settles when it has exited and its output is read. */
  exited: Promise<Exit>;
  /** Ends it, and all that it started. */
  end(): void;
}

/** Starts processes that never outlive us. */
export class Children {
  readonly searchPath: SearchPath;
  readonly #config: Config;
  readonly #reaper = createReaper();

  constructor(config: Config) {
    this.#config = config;
    this.searchPath = new SearchPath(config, this.#reaper);
  }

  async start({ cmd, args, cwd, variables }: Command, signal: AbortSignal): Promise<Child> {
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Error(`The folder ${cwd} does not exist.`);
    }
    const file = await this.searchPath.find(cmd, cwd);
    if (!file) throw new Error(notFound(cmd, cwd));
    const windows = process.platform === 'win32';
    // Node refuses to start .cmd files such as npx itself.
    const start = windows ? ((await import('cross-spawn')).default as typeof spawn) : spawn;
    signal.throwIfAborted();
    const env = this.#environment(file, variables);
    this.#reaper.prepare();
    const child = start(file, args, { cwd, env, detached: !windows, windowsHide: true });
    const { pid } = child;
    if (pid === undefined) {
      const [error] = await once(child, 'error');
      throw new Error(`${cmd} could not be started: ${messageOf(error)}.`);
    }
    this.#reaper.watch(pid);
    // A child that has ended says so by its exit, not by a broken pipe.
    child.stdin.on('error', () => {});
    const end = (): void => {
      // Windows finds a tree by its root, and soon gives the id of an ended one to another.
      if (!windows || child.exitCode === null) this.#reaper.end(pid);
    };
    return { process: child, exited: exitOf(child), end };
  }

  close(): void {
    this.#reaper.close();
  }

  #environment(file: string, variables: Variables): Record<string, string> {
    const { env } = this.#config;
    // A script's interpreter is often beside it, as nvm's node is beside its npx.
    const folders = new Set([...this.searchPath.folders(), dirname(file)]);
    return {
      ...inheritedEnvironment(env),
      ...variables,
      [pathVariable(env)]: [...folders].join(delimiter),
      GOOSEFACTORY_AGENT: '1',
    };
  }
}

function notFound(cmd: string, cwd: string): string {
  if (/[\\/]/.test(cmd) && existsSync(resolve(cwd, cmd))) return `${cmd} is not executable.`;
  return `The command ${cmd} was not found. Install it, or give its full path.`;
}

function exitOf(child: ChildProcessWithoutNullStreams): Promise<Exit> {
  return new Promise((settle) => {
    child.on('exit', (code, signal) => {
      const finish = (): void => {
        clearTimeout(timer);
        settle({ code, signal });
      };
      // After the timer, one more turn of the loop reads what a busy process has left unread.
      const timer = setTimeout(() => setImmediate(finish), DRAIN_MS);
      child.on('close', finish);
    });
  });
}

export function describeExit({ code, signal }: Exit): string {
  return signal ? `was ended by ${signal}` : `exited with code ${code}`;
}
