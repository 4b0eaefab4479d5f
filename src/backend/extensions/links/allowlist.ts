import { readFile, stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import * as z from 'zod';
import { AppError, hasCode, messageOf } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import type { Config } from '../../config/config.ts';
import { expandHome } from '../../config/paths.ts';
import { withoutPadding } from '../../config/yaml-file.ts';
import { download } from '../remote/download.ts';
import type { LinkedServer } from './link.ts';
import { quote } from './query.ts';

const LIMITS = { bytes: 1024 * 1024, seconds: 5 };
const WORD = /(?:"[^"]*"|'[^']*'|\S)+/g;

const Allowlist = z.object({
  extensions: z.array(z.object({ command: z.string().trim().min(1) })),
});

async function bytesAt(place: string, { env, paths }: Config): Promise<Uint8Array> {
  if (/^https?:\/\//i.test(place)) return download(env, place, LIMITS);
  const path = /^file:/i.test(place) ? fileURLToPath(place) : expandHome(place, paths.home);
  const stats = await stat(path).catch((error: unknown) => {
    throw hasCode(error, 'ENOENT') ? new Error(`there is no file ${path}`) : error;
  });
  if (!stats.isFile()) throw new Error(`${path} is not a file`);
  if (stats.size > LIMITS.bytes) throw new Error('it is larger than 1 MB');
  return readFile(path);
}

async function readCommands(place: string, config: Config): Promise<string[]> {
  try {
    const text = decodeText(await bytesAt(place, config));
    if (text === null) throw new Error('it is neither UTF-8 nor UTF-16');
    const { data } = Allowlist.safeParse(parse(withoutPadding(text), { logLevel: 'error' }));
    if (!data) throw new Error('it is not of the form "extensions: [{id: …, command: …}]"');
    return data.extensions.map(({ command }) => command);
  } catch (cause) {
    const [why] = messageOf(cause).split(/:?\n/);
    const message = `The allowlist (GOOSE_ALLOWLIST) cannot be read, so no link may install: ${why}.`;
    throw new AppError('FORBIDDEN', message, { cause });
  }
}

function covers(listed: string, server: LinkedServer): boolean {
  if ('uri' in server) return URL.parse(listed)?.href === new URL(server.uri).href;
  return (listed.match(WORD) ?? [])
    .map((word) => word.replaceAll(/"([^"]*)"|'([^']*)'/g, '$1$2'))
    .every((word, index) => word === server.command[index]);
}

/** Reads the list anew each time. As in Goose, a list with no entry allows everything. */
export async function checkAllowlist(server: LinkedServer, config: Config): Promise<void> {
  const place = config.get('GOOSE_ALLOWLIST');
  if (!place) return;
  const commands = await readCommands(place, config);
  if (commands.length === 0 || commands.some((listed) => covers(listed, server))) return;
  const wanted = 'uri' in server ? server.uri : server.command.join(' ');
  throw new AppError('FORBIDDEN', `${quote(wanted)} is not on the allowlist (GOOSE_ALLOWLIST).`);
}
