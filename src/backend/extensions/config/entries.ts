import * as z from 'zod';
import { AppError, messageOf, parseInput } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { isYamlMap } from '../../config/yaml-file.ts';
import type { YamlMap } from '../../config/yaml-file.ts';
import { BUILT_INS } from '../builtins/registry.ts';
import type { OwnExtensions } from '../toolbox.ts';
import { DEFAULT_TIMEOUT_SECONDS, keyOf, MAX_TIMEOUT_SECONDS } from './spec.ts';
import type { ServerSpec } from './spec.ts';

/** One extension of the config. It has a `spec`, or else a `problem`. */
export interface Entry {
  key: string;
  /** Its key in the file's `extensions` map. A built-in that the file leaves out has none. */
  fileKey: string | undefined;
  name: string;
  description: string;
  enabled: boolean;
  /** Empty means all. */
  availableTools: string[];
  spec?: ServerSpec;
  problem?: string;
  /** Goose writes its own `platform` entries unasked, so a chat does not report them missing. */
  quiet?: boolean;
}

const Text = z.union([z.string(), z.number(), z.boolean()], 'it must be text').transform(String);
const Texts = z.array(Text, 'it must be a list, such as [a, b]');
const TextMap = z.record(
  z.string(),
  Text.nullable().transform((text) => text ?? ''),
  'it must be a map of names to values',
);
const Flag = z.union([z.boolean(), z.stringbool()], 'it must be true or false');
const SECONDS = 'it must be a number of seconds';

const Fields = z.object({
  enabled: Flag.nullish(),
  type: Text.nullish(),
  description: Text.nullish(),
  available_tools: Texts.nullish(),
  timeout: z.coerce.number(SECONDS).min(0, SECONDS).nullish(),
  envs: TextMap.nullish(),
  env: TextMap.nullish(),
  env_keys: Texts.nullish(),
  cmd: Text.nullish(),
  args: Texts.nullish(),
  cwd: Text.nullish(),
  uri: Text.nullish(),
  headers: TextMap.nullish(),
  socket: Text.nullish(),
  client_id: Text.nullish(),
  client_secret_key: Text.nullish(),
  scopes: Texts.nullish(),
});
type Fields = z.infer<typeof Fields>;

const parsed = new WeakMap<YamlMap, Entry[]>();

/** Built-ins first, then the file's order. The same array until the file changes. */
export function readEntries(config: Config): readonly Entry[] {
  const file = config.read();
  let entries = parsed.get(file);
  if (!entries) {
    const listed = file.extensions ?? {};
    if (!isYamlMap(listed)) {
      const fault = '"extensions" must be a map of names to entries';
      throw new AppError('CONFLICT', `${config.filePath} cannot be read: ${fault}.`);
    }
    entries = entriesOf(listed);
    parsed.set(file, entries);
  }
  return entries;
}

function entriesOf(listed: YamlMap): Entry[] {
  const entries = new Map<string, Entry>();
  for (const { id, name, enabled } of BUILT_INS) {
    const entry = entryOf(id, { type: 'builtin', enabled });
    entries.set(id, { ...entry, name, fileKey: undefined });
  }
  for (const [fileKey, value] of Object.entries(listed)) {
    const entry = entryOf(fileKey, value);
    const earlier = entries.get(entry.key)?.fileKey;
    if (earlier !== undefined) {
      entry.spec = undefined;
      entry.problem = `It has the same name as the entry "${earlier}". Rename one of them.`;
      while (entries.has(entry.key)) entry.key += '_';
    }
    entries.set(entry.key, entry);
  }
  return [...entries.values()];
}

/** Those that one chat brings along. */
export function ownEntries(listed: readonly YamlMap[] = []): Entry[] {
  return listed.map((value, index) => entryOf(`extension${index + 1}`, value));
}

/** Those that are on in one chat. */
export function entriesInChat(configured: readonly Entry[], own: OwnExtensions): Entry[] {
  const { ownExtensionsOnly, onlyExtensions, alsoExtensions = [], withoutExtensions = [] } = own;
  const usual = configured.map((entry) =>
    ownExtensionsOnly ? { ...entry, enabled: false } : entry,
  );
  const byKey = new Map(
    [...usual, ...ownEntries(own.extensions)].map((entry) => [entry.key, entry]),
  );
  return [...byKey.values()].filter(
    ({ key, enabled }) =>
      (enabled || alsoExtensions.includes(key)) &&
      (onlyExtensions?.includes(key) ?? true) &&
      !withoutExtensions.includes(key),
  );
}

export function entryOf(fileKey: string, value: unknown): Entry {
  const raw = isYamlMap(value) ? value : {};
  const name = Text.safeParse(raw.name).data?.trim() || fileKey;
  const entry: Entry = {
    key: keyOf(name) || '_',
    fileKey,
    name,
    description: '',
    enabled: Flag.safeParse(raw.enabled).data ?? true,
    availableTools: [],
    quiet: raw.type === 'platform',
  };
  try {
    if (!isYamlMap(value)) throw new Error('it must be a map, with "type" and "cmd" or "uri"');
    const fields = parseInput(Fields, value);
    entry.description = fields.description ?? '';
    entry.availableTools = fields.available_tools ?? [];
    entry.spec = specOf(entry.key, fields);
  } catch (error) {
    entry.problem = `Its entry in config.yaml cannot be used: ${messageOf(error)}.`;
  }
  const builtIn = entry.spec?.type === 'builtin' && BUILT_INS.find(({ id }) => id === entry.key);
  return builtIn ? { ...entry, name: builtIn.name, description: builtIn.description } : entry;
}

function specOf(key: string, fields: Fields): ServerSpec {
  const common = {
    key,
    timeout: Math.min(fields.timeout || DEFAULT_TIMEOUT_SECONDS, MAX_TIMEOUT_SECONDS),
    envs: { ...fields.env, ...fields.envs },
    envKeys: fields.env_keys ?? [],
  };
  const type = fields.type?.trim().toLowerCase().replace('-', '_') || impliedType(key, fields);
  switch (type) {
    case 'stdio': {
      const cmd = required('cmd', fields.cmd);
      return { ...common, type, cmd, args: fields.args ?? [], cwd: fields.cwd || undefined };
    }
    case 'streamable_http':
    case 'sse':
      return {
        ...common,
        type,
        uri: required('uri', fields.uri),
        headers: fields.headers ?? {},
        socket: fields.socket || undefined,
        clientId: fields.client_id || undefined,
        clientSecretKey: fields.client_secret_key || undefined,
        scopes: fields.scopes ?? undefined,
      };
    case 'builtin':
    case 'platform':
      if (BUILT_INS.some(({ id }) => id === key)) return { ...common, type: 'builtin' };
      throw new Error(`GooseFactory has no built-in extension "${key}"`);
    default:
      throw new Error(`the type "${type}" is none of stdio, streamable_http, sse and builtin`);
  }
}

function impliedType(key: string, { cmd, uri }: Fields): ServerSpec['type'] {
  if (uri) return 'streamable_http';
  return !cmd && BUILT_INS.some(({ id }) => id === key) ? 'builtin' : 'stdio';
}

function required(field: string, value: string | null | undefined): string {
  if (value?.trim()) return value.trim();
  throw new Error(`it has no "${field}"`);
}
