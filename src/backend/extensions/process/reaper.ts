import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { hasCode } from '../../base/errors.ts';
import { log } from '../../base/log.ts';

/**
 * Its input closes however we end, SIGKILL included. Each child leads a session. Where there is a
 * /proc, the groups in that session (`timeout` makes one) and the sessions that its members began
 * (a browser's, say) are found too. The fields read are: pid, state, parent, group, session.
 */
const SCRIPT = `
gather() {
  known=
  while [ "$known" != "$family" ]; do
    known=$family
    for file in /proc/[0-9]*/stat; do
      read -r line <"$file" || continue
      set -- \${line%% *} \${line##*) }
      case $family in *" $3 "*|*" $5 "*) ;; *) continue ;; esac
      case $family in *" $1 "*) ;; *) family="$family$1 " ;; esac
      case $groups in *" $4 "*) ;; *) groups="$groups$4 " ;; esac
    done
  done
}
signal() { for group in $groups; do kill -s "$1" -- "-$group"; done; }
end() { family=" $* "; groups=$family; gather; signal TERM; sleep 1; gather; signal KILL; }
while read -r verb pids; do
  case $verb in watch) watched=$pids ;; end) end $pids & ;; esac
done
[ -z "$watched" ] || end $watched
`;

const SWEEP_MS = 5000;

/** Ends children with all that they started: on request, and when we end. */
export interface Reaper {
  /** Comes before a spawn, so that the child is unwatched only for the time of one write. */
  prepare(): void;
  watch(pid: number): void;
  /** Asks at once, and forces a second later. */
  end(pid: number): void;
  /** Ends all that are watched. */
  close(): void;
}

export function createReaper(): Reaper {
  return process.platform === 'win32' ? new WindowsReaper() : new ShellReaper();
}

class ShellReaper implements Reaper {
  readonly #watched = new Set<number>();
  #shell: ChildProcess | undefined;
  #sweeper: NodeJS.Timeout | undefined;

  prepare(): void {
    this.#shell ??= this.#start();
  }

  watch(pid: number): void {
    this.#watched.add(pid);
    this.#report();
    this.#sweeper ??= setInterval(() => this.#sweep(), SWEEP_MS).unref();
  }

  end(pid: number): void {
    if (!this.#watched.delete(pid)) return;
    this.#send(`end ${pid}`);
    this.#report();
  }

  close(): void {
    clearInterval(this.#sweeper);
    this.#watched.clear();
    this.#shell?.stdin?.end();
    this.#shell = this.#sweeper = undefined;
  }

  /** The id of a group that has emptied may be given to a stranger. */
  #sweep(): void {
    const gone = [...this.#watched].filter((pid) => !groupExists(pid));
    for (const pid of gone) this.#watched.delete(pid);
    if (gone.length > 0) this.#report();
  }

  #report(): void {
    this.#send(`watch ${[...this.#watched].join(' ')}`);
  }

  #send(line: string): void {
    this.#shell ??= this.#start();
    this.#shell.stdin?.write(`${line}\n`);
  }

  #start(): ChildProcess {
    const shell = spawn('/bin/sh', ['-c', SCRIPT, 'goosefactory-reaper'], {
      cwd: '/',
      env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` },
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    shell.on('error', (error) => log.error('The reaper of child processes failed', { error }));
    shell.on('exit', (_code, signal) => {
      if (this.#shell !== shell) return;
      this.#shell = undefined;
      if (signal && this.#watched.size > 0) this.#report();
    });
    shell.stdin.on('error', () => {});
    (shell.stdin as Socket).unref();
    shell.unref();
    return shell;
  }
}

function groupExists(pid: number): boolean {
  try {
    return process.kill(-pid, 0);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}

/** When we are killed, Windows itself ends our children: Node puts them in a job object. */
class WindowsReaper implements Reaper {
  prepare(): void {}

  watch(): void {}

  end(pid: number): void {
    spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true })
      .on('error', (error) => log.warn('A child process could not be ended', { error }))
      .unref();
  }

  close(): void {}
}
