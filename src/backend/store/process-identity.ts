import { execFileSync } from 'node:child_process';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { hasCode } from '../base/errors.ts';

/** A pid alone is reused; with its start time it names one process. */
export interface ProcessIdentity {
  host: string;
  pid: number;
  processStart: string;
}

function linuxStart(pid: number): string | null {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  // The second field is the command's name, which may hold spaces and parentheses.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (fields[0] === 'Z' || fields[0] === 'X') return null;
  return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()}:${fields[19]}`;
}

function askSystemForStart(pid: number): string {
  const ticks = `(Get-Process -Id ${pid}).StartTime.ToFileTimeUtc()`;
  const [command, args] =
    process.platform === 'win32'
      ? ['powershell.exe', ['-NoProfile', '-NonInteractive', '-Command', ticks]]
      : ['/bin/ps', ['-o', 'lstart=', '-p', String(pid)]];
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  return execFileSync(command, args, { env, encoding: 'utf8', windowsHide: true }).trim();
}

/** Null if there is no such process. */
function startOf(pid: number): string | null {
  try {
    if (process.platform === 'linux') return linuxStart(pid);
    process.kill(pid, 0);
    return askSystemForStart(pid);
  } catch (error) {
    // Another user's process is not one of ours.
    if (['ENOENT', 'ESRCH', 'EPERM'].some((code) => hasCode(error, code))) return null;
    throw error;
  }
}

let own: ProcessIdentity | undefined;

export function thisProcess(): ProcessIdentity {
  own ??= {
    // Containers can share a host name and still not see each other's pids.
    host:
      process.platform === 'linux'
        ? `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`
        : hostname(),
    pid: process.pid,
    processStart: startOf(process.pid) ?? '',
  };
  return own;
}

/** Undefined for a process on another host, which cannot be seen from here. */
export function isRunning({ host, pid, processStart }: ProcessIdentity): boolean | undefined {
  const here = thisProcess();
  if (host !== here.host) return undefined;
  return processStart === (pid === here.pid ? here.processStart : startOf(pid));
}
