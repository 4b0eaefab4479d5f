import { refusal } from '../link.ts';
import { quote } from '../query.ts';
import { inspectDocker } from './docker.ts';
import { checkForInlineCode } from './interpreters.ts';
import { inspectJbang } from './jbang.ts';
import { inspectNpx } from './npx.ts';
import type { Provenance } from './provenance.ts';
import { inspectUvx } from './uvx.ts';

type Inspector = (args: string[]) => Provenance;

function installed(program: string): [string, Inspector] {
  const source = `the program ${program} on this computer`;
  return [program, () => ({ source, packages: [], warnings: [] })];
}

/** Goose's list. */
const LAUNCHERS = new Map<string, Inspector>([
  ['npx', inspectNpx],
  ['npx.cmd', inspectNpx],
  ['uvx', inspectUvx],
  ['docker', inspectDocker],
  ['jbang', inspectJbang],
  ...['cu', 'goosed', 'i-ching-mcp-server'].map(installed),
]);

/** Tells what a command would fetch and run. Throws the cause if a link may not run it. */
export function inspectCommand([launcher = '', ...args]: string[]): Provenance {
  const inspect = LAUNCHERS.get(launcher);
  if (!inspect) {
    const allowed = [...LAUNCHERS.keys()].join(', ');
    throw refusal(`A link may not run the command ${quote(launcher)}, only one of ${allowed}.`);
  }
  const provenance = inspect(args);
  checkForInlineCode(args, launcher);
  return provenance;
}
