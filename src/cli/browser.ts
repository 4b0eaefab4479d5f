import { spawn } from 'node:child_process';
import { hasDisplay } from './desktop.ts';
import { printNote } from './output.ts';

function opener(): [string, ...string[]] {
  if (process.platform === 'darwin') return ['open'];
  return process.platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler'] : ['xdg-open'];
}

/** The address is printed too, so a failure costs only a click. */
export function openBrowser(url: string): void {
  if (!hasDisplay()) return;
  const [command, ...args] = opener();
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', (error) => printNote(`No browser could be opened: ${error.message}`))
    .unref();
}
