import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import type { Environment } from '../config/paths.ts';

/** Long enough to type a password into an unlock prompt. */
const PROMPT_TIMEOUT_MS = 30_000;
const PROBE_TIMEOUT_MS = 3000;

/** The system's store for secrets. Values travel over pipes, never in arguments. */
export interface Keychain {
  isAvailable(): Promise<boolean>;
  /** Gives a receipt that differs on each write, and that reveals nothing of the value. */
  write(name: string, value: string): Promise<string>;
  read(name: string, receipt: string): Promise<string | undefined>;
  remove(name: string): Promise<void>;
}

interface RunOptions {
  input?: string;
  timeoutMs?: number;
  /** Whether a failure only says that there is no such entry. */
  isMissing?(code: number | null, stderr: string): boolean;
}

type Run = (command: string, args: string[], options?: RunOptions) => Promise<string | undefined>;

export function systemKeychain(
  service: string,
  env: Environment,
  { platform = process.platform, promptTimeoutMs = PROMPT_TIMEOUT_MS } = {},
): Keychain | undefined {
  const run = runnerFor(env, promptTimeoutMs);
  if (platform === 'darwin') return macKeychain(service, run);
  if (platform === 'win32') return dataProtection(run);
  const hasSession = env.DBUS_SESSION_BUS_ADDRESS || env.XDG_RUNTIME_DIR;
  return hasSession ? secretService(service, run) : undefined;
}

function runnerFor(env: Environment, promptTimeoutMs: number): Run {
  return (command, args, { input, timeoutMs = promptTimeoutMs, isMissing } = {}) =>
    new Promise((resolve, reject) => {
      const child = spawn(command, args, { env, windowsHide: true });
      let stdout = '';
      let stderr = '';
      child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
      child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
      const timer = setTimeout(() => {
        child.kill('SIGKILL');
        reject(new Error(`${command} gave no answer in ${timeoutMs / 1000} s`));
      }, timeoutMs);
      child.on('error', reject);
      child.on('close', (code) => {
        clearTimeout(timer);
        if (code === 0) resolve(stdout);
        else if (isMissing?.(code, stderr)) resolve(undefined);
        else reject(new Error(stderr.trim() || `${command} exited with ${code}`));
      });
      // A tool that exits without reading says why through its exit code.
      child.stdin.on('error', () => {}).end(input);
    });
}

function succeeds(work: Promise<unknown>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}

const toBase64 = (text: string): string => Buffer.from(text).toString('base64');
const fromBase64 = (text: string): string => Buffer.from(text, 'base64').toString();

function secretService(service: string, run: Run): Keychain {
  const entry = (name: string): string[] => ['--', 'service', service, 'account', name];
  const isMissing: RunOptions['isMissing'] = (code, stderr) => code === 1 && stderr === '';
  return {
    isAvailable: () =>
      succeeds(
        run('secret-tool', ['lookup', ...entry('.')], { isMissing, timeoutMs: PROBE_TIMEOUT_MS }),
      ),
    async write(name, input) {
      await run('secret-tool', ['store', `--label=GooseFactory: ${name}`, ...entry(name)], {
        input,
      });
      return randomUUID();
    },
    read: (name) => run('secret-tool', ['lookup', ...entry(name)], { isMissing }),
    remove: async (name) =>
      void (await run('secret-tool', ['clear', ...entry(name)], { isMissing })),
  };
}

const MAC_ITEM_NOT_FOUND = 44;
/** `security -i` reads what follows as another command. */
const MAC_MAX_LINE = 4000;

function macKeychain(service: string, run: Run): Keychain {
  // Both are encoded, since `security -i` splits its input into words.
  const entry = (name: string): string[] => [
    '-s',
    service,
    '-a',
    name.replaceAll(/[^\w.-]/gu, (character) => `%${Buffer.from(character).toString('hex')}`),
  ];
  const isMissing: RunOptions['isMissing'] = (code) => code === MAC_ITEM_NOT_FOUND;
  return {
    isAvailable: () =>
      succeeds(run('security', ['default-keychain'], { timeoutMs: PROBE_TIMEOUT_MS })),
    async write(name, value) {
      const line = ['add-generic-password', '-U', ...entry(name), '-w', toBase64(value)].join(' ');
      if (!value || line.length > MAC_MAX_LINE) throw new Error('the value is empty or too long');
      await run('security', ['-i'], { input: `${line}\n` });
      return randomUUID();
    },
    async read(name) {
      const stored = await run('security', ['find-generic-password', ...entry(name), '-w'], {
        isMissing,
      });
      return stored && fromBase64(stored);
    },
    async remove(name) {
      await run('security', ['delete-generic-password', ...entry(name)], { isMissing });
    },
  };
}

/** DPAPI encrypts for the signed-in user and stores nothing, so the receipt is the ciphertext. */
function dataProtection(run: Run): Keychain {
  const apply = async (method: 'Protect' | 'Unprotect', input: string): Promise<string> => {
    const script = [
      "$ErrorActionPreference = 'Stop'",
      'Add-Type -AssemblyName System.Security',
      '$bytes = [Convert]::FromBase64String([Console]::In.ReadToEnd())',
      `$bytes = [Security.Cryptography.ProtectedData]::${method}($bytes, $null, 'CurrentUser')`,
      '[Convert]::ToBase64String($bytes)',
    ].join('; ');
    const args = ['-NoProfile', '-NonInteractive', '-Command', script];
    return (await run('powershell.exe', args, { input }))?.trim() ?? '';
  };
  return {
    isAvailable: () => succeeds(apply('Protect', toBase64('probe'))),
    write: (_name, value) => apply('Protect', toBase64(value)),
    read: async (_name, receipt) => fromBase64(await apply('Unprotect', receipt)),
    remove: async () => {},
  };
}
