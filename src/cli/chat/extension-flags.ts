// Extensions that a command line adds to one chat, as entries of the config.
import { basename } from 'node:path';
import { invalid } from '../../backend/base/errors.ts';
import type { Config } from '../../backend/config/config.ts';
import { parseCommandLine } from '../../backend/extensions/config/command-line.ts';
import { keyOf } from '../../backend/extensions/config/spec.ts';
import type { JsonObject } from '../../contracts/common.ts';

export interface ExtensionFlags {
  withBuiltin?: string[];
  withExtension?: string[];
  withStreamableHttpExtension?: string[];
}

type Entry = JsonObject & { name: string };

function localEntry({ env, paths }: Config, written: string): Entry {
  // `C:\tools\server` has no name in front.
  const [, name, line = written] = /^\s*(?!\w:[\\/])([\w-]+):(.*)$/s.exec(written) ?? [];
  const shell = { home: paths.home, env, platform: process.platform };
  const { cmd, args, variables } = parseCommandLine(line, shell);
  return { type: 'stdio', name: name ?? basename(cmd), cmd, args, envs: variables };
}

function remoteEntry(written: string): Entry {
  const [uri = '', ...settings] = written.trim().split(/\s+/);
  const url = URL.parse(uri);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw invalid('url', `--with-streamable-http-extension needs an http(s) URL, not "${uri}".`);
  }
  const timeout = settings.map((it) => /^timeout=(\d+)$/.exec(it)?.[1]).find(Boolean);
  const name = keyOf(`${url.host}${url.pathname}`).replace(/_+$/, '');
  return { type: 'streamable_http', name, uri, timeout };
}

/** `earlier` are the chat's own. One that is given again is not doubled. */
export function withExtensions(
  config: Config,
  earlier: JsonObject[],
  { withBuiltin = [], withExtension = [], withStreamableHttpExtension = [] }: ExtensionFlags,
): JsonObject[] {
  const builtIns = new Set(withBuiltin.flatMap((list) => list.split(',')).map(keyOf));
  const given: Entry[] = [
    ...[...builtIns].filter(Boolean).map((name) => ({ type: 'builtin', name })),
    ...withExtension.map((line) => localEntry(config, line)),
    ...withStreamableHttpExtension.map(remoteEntry),
  ];
  const added = new Map<string, JsonObject>();
  const reach = (it?: JsonObject): string => JSON.stringify([it?.cmd, it?.args, it?.uri]);
  for (const entry of given) {
    // Two servers are often both started by npx.
    const isTaken = (key: string): boolean =>
      added.has(key) || earlier.some((it) => it.name === key && reach(it) !== reach(entry));
    let name = keyOf(entry.name);
    for (let serial = 2; isTaken(name); serial++) name = `${keyOf(entry.name)}_${serial}`;
    added.set(name, { ...entry, name });
  }
  return [...earlier.filter(({ name }) => !added.has(String(name))), ...added.values()];
}
