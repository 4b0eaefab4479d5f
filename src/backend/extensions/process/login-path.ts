import { spawn } from 'node:child_process';
import type { Environment } from '../../config/paths.ts';
import { inheritedEnvironment } from './environment.ts';
import type { Reaper } from './reaper.ts';

const TIMEOUT_MS = 5000;
const MAX_OUTPUT = 1_000_000;
const MARK = '--goosefactory-path--';
// Profiles print greetings, hence the marks. `printenv` writes it alike in every shell.
const SCRIPT = `echo ${MARK}; /usr/bin/env printenv PATH; echo ${MARK}`;
const ANSWER = new RegExp(`${MARK}\\r?\\n(.*)\\r?\\n${MARK}`);

/**
 * The folders on the PATH of a terminal. An app that the desktop started has a much shorter one.
 * A shell that fails or hangs gives none.
 */
export function readLoginPath(env: Environment, reaper: Reaper): Promise<string[]> {
  const { SHELL } = env;
  if (!SHELL || process.platform === 'win32') return Promise.resolve([]);
  return new Promise((resolve) => {
    // Version managers such as nvm set themselves up only in an interactive shell.
    const flags = SHELL.endsWith('csh') ? ['-i', '-c'] : ['-l', '-i', '-c'];
    const shell = spawn(SHELL, [...flags, SCRIPT], {
      env: inheritedEnvironment(env),
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const { pid } = shell;
    if (pid) reaper.watch(pid);
    let output = '';
    const finish = (): void => {
      clearTimeout(timer);
      shell.stdout.destroy();
      resolve(ANSWER.exec(output)?.[1]?.split(':').filter(Boolean) ?? []);
    };
    const timer = setTimeout(() => {
      if (pid) reaper.end(pid);
      finish();
    }, TIMEOUT_MS).unref();
    shell.on('error', finish).on('close', finish);
    shell.stdout.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-MAX_OUTPUT);
      if (ANSWER.test(output)) finish();
    });
  });
}
