// On Linux a scheme belongs to a .desktop file, which a clone or an unpacked zip does not have.
import { execFile } from 'node:child_process';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const TOOL_TIMEOUT_MS = 10_000;

function folder(): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'applications');
}

/** A file for each scheme, so that removing one hands that scheme back to whoever had it. */
function nameOf(scheme: string): string {
  return `goosefactory-${scheme}-links.desktop`;
}

/** By the Desktop Entry Specification: quoted as an argument, then escaped as a string. */
function execWord(word: string): string {
  // xdg-open's own fallback does not read quotes, so they are used only where needed.
  if (/^[\w./=@+-]+$/.test(word)) return word;
  const quoted = `"${word.replaceAll(/["`$\\]/g, '\\$&')}"`;
  return quoted.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('%', '%%');
}

export async function addDesktopEntry(scheme: string, command: string[]): Promise<void> {
  const type = `x-scheme-handler/${scheme}`;
  const lines = [
    '[Desktop Entry]',
    'Type=Application',
    'Name=GooseFactory',
    `Exec=${command.map(execWord).join(' ')} %u`,
    'NoDisplay=true',
    `MimeType=${type};`,
  ];
  await mkdir(folder(), { recursive: true });
  await writeFile(join(folder(), nameOf(scheme)), `${lines.join('\n')}\n`);
  try {
    await promisify(execFile)('xdg-mime', ['default', nameOf(scheme), type], {
      timeout: TOOL_TIMEOUT_MS,
    });
  } catch (cause) {
    await removeDesktopEntry(scheme);
    throw new Error(
      `${scheme}:// links could not be claimed, since xdg-mime (of xdg-utils) failed or is missing.`,
      { cause },
    );
  }
}

export function removeDesktopEntry(scheme: string): Promise<void> {
  return rm(join(folder(), nameOf(scheme)), { force: true });
}
