// The MCP servers of Claude, Cursor and VS Code, whose files are much alike.
import { basename, resolve, sep } from 'node:path';
import { parseEnv } from 'node:util';
import { parse, printParseErrorCode } from 'jsonc-parser';
import type { ParseError } from 'jsonc-parser';
import * as z from 'zod';
import { messageOf, parseInput } from '../../base/errors.ts';
import { isNestedTooDeeply } from '../../base/json.ts';
import type { Config } from '../../config/config.ts';
import { readTextFile, unreadable, withoutNulls } from '../../config/documents.ts';
import { isYamlMap } from '../../config/yaml-file.ts';
import { headerVariable } from '../../extensions/config/spec.ts';
import { isBarred } from '../../extensions/config/variables.ts';
import { namesSecret } from '../../extensions/process/environment.ts';
import { extensionMove } from './extension-moves.ts';
import type { Arrival } from './extension-moves.ts';
import { left } from './move.ts';
import type { Move, Mover } from './move.ts';
import type { ServerFile } from './places.ts';

/** Claude Code keeps its history in the same file. */
const MAX_MEGABYTES = 100;
const PLACEHOLDER = /\$\{([^{}]+)\}/g;

const Text = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const Pairs = z.record(z.string(), Text.nullable()).default({});

const Server = z.object({
  type: z.string().optional(),
  command: z.string().optional(),
  args: z.array(Text).default([]),
  cwd: z.string().optional(),
  env: Pairs,
  envFile: z.string().optional(),
  url: z.string().optional(),
  headers: Pairs,
  disabled: z.boolean().default(false),
});

function at(value: unknown, ...path: string[]): unknown {
  return path.reduce((map, key) => (isYamlMap(map) ? map[key] : undefined), value);
}

function entriesAt(value: unknown, ...path: string[]): [string, unknown][] {
  const map = at(value, ...path);
  return isYamlMap(map) ? Object.entries(map) : [];
}

function readJsonWithComments(path: string): unknown {
  const text = readTextFile(path, MAX_MEGABYTES);
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [fault] = errors;
  if (!fault && !isNestedTooDeeply(value)) return value;
  if (!fault) throw unreadable(path, 'it is nested too deeply');
  const line = text.slice(0, fault.offset).split('\n').length;
  throw unreadable(
    path,
    `it is not valid JSON (${printParseErrorCode(fault.error)}, line ${line})`,
  );
}

/** Fills in the editors' placeholders, and notes those that it cannot. */
class Filler {
  readonly unfilled = new Set<string>();
  readonly #known: Record<string, string | undefined>;
  readonly #env: Config['env'];

  constructor({ env, paths }: Config, project: string | undefined) {
    this.#env = env;
    this.#known = {
      userHome: paths.home,
      workspaceFolder: project,
      workspaceFolderBasename: project && basename(project),
      pathSeparator: sep,
      '/': sep,
    };
  }

  /** For the config, which gets no secret. */
  plain = (text: string): string => this.#fill(text, (name) => !namesSecret(name));

  secret(text: string): string | undefined {
    const filled = this.#fill(text, () => true);
    return [...this.unfilled].some((each) => filled.includes(each)) ? undefined : filled;
  }

  #fill(text: string, mayRead: (name: string) => boolean): string {
    return text.replaceAll(PLACEHOLDER, (whole, inside: string) => {
      const [, name = '', fallback] = /^(?:env:)?(\w+)(?::-(.*))?$/s.exec(inside) ?? [];
      const fromEnv = mayRead(name) && Object.hasOwn(this.#env, name) ? this.#env[name] : undefined;
      const value = Object.hasOwn(this.#known, inside)
        ? this.#known[inside]
        : (fromEnv ?? fallback);
      if (value === undefined) this.unfilled.add(whole);
      return value ?? whole;
    });
  }
}

function arrivalOf(config: Config, name: string, written: unknown, project?: string): Arrival {
  const server = parseInput(Server, isYamlMap(written) ? withoutNulls(written) : written);
  const { command, url, envFile } = server;
  if (!command && !url) throw new Error('It has neither a command nor a url.');
  if (server.type === 'ws') throw new Error('GooseFactory does not speak MCP over WebSocket.');
  const filler = new Filler(config, project);
  const file = envFile && resolve(project ?? config.paths.home, filler.plain(envFile));
  const given = Object.entries({ ...(file && parseEnv(readTextFile(file))), ...server.env });
  const headers = Object.entries(server.headers).filter(([, value]) => value !== null);
  const barred = given.map(([key]) => key).filter(isBarred);
  const variables = [
    ...given.filter(([key, value]) => value !== null && !isBarred(key)),
    ...headers.map(([header, value]) => [headerVariable(header), value] as const),
  ];
  const secrets = new Map<string, string>();
  const empty: [string, string][] = [];
  for (const [key, text] of variables) {
    // One that only passes a variable on goes on reading the environment.
    if (text === `\${env:${key}}` || text === `\${${key}}`) continue;
    const value = filler.secret(text ?? '');
    if (value === '') empty.push([key, '']);
    else if (value !== undefined) secrets.set(key, value);
  }
  const references = headers.map(([header]) => [header, `\${${headerVariable(header)}}`]);
  const reach = command
    ? {
        type: 'stdio',
        cmd: filler.plain(command),
        args: server.args.map(filler.plain),
        cwd: server.cwd ? filler.plain(server.cwd) : project,
      }
    : {
        type: server.type === 'sse' ? 'sse' : 'streamable_http',
        uri: filler.plain(url ?? ''),
        headers: references.length > 0 ? Object.fromEntries(references) : undefined,
      };
  const keys = variables.map(([key]) => key).filter((key) => !empty.some(([it]) => it === key));
  const unfilled = [...filler.unfilled].join(', ');
  const notes = [
    unfilled && `It is off until you fill in ${unfilled}.`,
    project && `It belongs to the project ${project}, so it is off until you turn it on.`,
    barred.length > 0 && `${barred.join(', ')} cannot be set for an extension.`,
  ];
  const fields = {
    enabled: !server.disabled && !unfilled && !project,
    name,
    ...reach,
    envs: empty.length > 0 ? Object.fromEntries(empty) : undefined,
    env_keys: keys.length > 0 ? keys : undefined,
  };
  return { name, fields, secrets, note: notes.filter(Boolean).join(' ') || undefined };
}

export function* serverMoves(mover: Mover, { path, project }: ServerFile): Generator<Move> {
  const file = readJsonWithComments(path);
  const places = [['mcpServers'], ['servers'], ['mcp', 'servers'], ['mcp.servers']];
  const servers = [
    ...places.flatMap((keys) => entriesAt(file, ...keys)).map((it) => [...it, project] as const),
    ...entriesAt(file, 'projects').flatMap(([folder, settings]) =>
      entriesAt(settings, 'mcpServers').map((it) => [...it, folder] as const),
    ),
  ];
  for (const [name, written, folder] of servers) {
    try {
      yield extensionMove(mover, arrivalOf(mover.config, name, written, folder));
    } catch (error) {
      yield left({ kind: 'extension', name }, messageOf(error));
    }
  }
}
