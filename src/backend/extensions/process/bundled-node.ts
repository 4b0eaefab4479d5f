import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFileAtomically } from '../../base/files.ts';
import { installedFile } from '../../base/product.ts';
import { joinCommandLine } from '../config/command-line.ts';

/** Writes `node`, `npm` and `npx` commands that run on our own Node, and gives their folders. */
export function bundledNodeFolders(cache: string): string[] {
  const folder = join(cache, 'bin');
  writeCommand(folder, 'node', [process.execPath]);
  for (const name of ['npm', 'npx']) {
    const script = installedFile('npm', 'bin', `${name}-cli.js`);
    if (script) writeCommand(folder, name, [process.execPath, script]);
  }
  // Windows finds a real node.exe where it would not find node.cmd.
  return process.platform === 'win32' ? [dirname(process.execPath), folder] : [folder];
}

function writeCommand(folder: string, name: string, words: string[]): void {
  const [file, text] =
    process.platform === 'win32'
      ? [`${name}.cmd`, `@${words.map((word) => `"${word}"`).join(' ')} %*\r\n`]
      : [name, `#!/bin/sh\nexec ${joinCommandLine(words, process.platform)} "$@"\n`];
  const path = join(folder, file);
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  writeFileAtomically(path, text, 0o755);
}
