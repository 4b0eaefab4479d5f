// Reads and writes `extension?…` links.
import { OWN_SCHEME } from '../../../contracts/link.ts';
import { DEFAULT_TIMEOUT_SECONDS, headerVariable, keyOf } from '../config/spec.ts';
import { MAX_TIMEOUT_SECONDS } from '../config/spec.ts';
import { refusal } from './link.ts';
import type { ExtensionLink, LinkedServer } from './link.ts';
import { quote, splitAt } from './query.ts';
import type { Query } from './query.ts';

export const MAX_NAME_LENGTH = 100;
const MAX_DESCRIPTION_LENGTH = 2000;
const MAX_ITEMS = 100;

const CONTROL = /\p{Cc}/u;
const CONTROL_IN_PROSE = /(?![\t\r\n])\p{Cc}/u;
/** A name also shows where hidden characters are not marked. */
const CONTROL_IN_NAME = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/u;
export const NOT_IN_HEADER = /[^\t\x20-\x7e\xa0-\xff]/;
/** These decide where a request goes and where it ends. */
const FRAMING_HEADERS = /^(?:host|content-length|transfer-encoding|connection|upgrade)$/i;

function plain(field: string, text: string, barred = CONTROL): string {
  const code = barred.exec(text)?.[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  if (code) throw refusal(`The link's "${field}" has the control character U+${code}.`);
  return text;
}

function prose(query: Query, field: string): string {
  return plain(field, query.one(field) ?? '', CONTROL_IN_PROSE);
}

function atMost(length: number, field: string, text: string): string {
  if (text.length <= length) return text;
  throw refusal(`The link's "${field}" is too long: the limit is ${length} characters.`);
}

function items(query: Query, field: string): string[] {
  const all = query.all(field);
  if (all.length <= MAX_ITEMS) return all;
  throw refusal(`The link has too many of "${field}": the limit is ${MAX_ITEMS}.`);
}

function nameOf(query: Query): string {
  const name = plain('name', query.one('name')?.trim() ?? '', CONTROL_IN_NAME);
  if (!name) throw refusal('The link has no "name" for its extension.');
  if (keyOf(name) === '__proto__') throw refusal(`An extension cannot have the name ${name}.`);
  return atMost(MAX_NAME_LENGTH, 'name', name);
}

function timeoutOf(query: Query): number {
  const text = query.one('timeout')?.trim();
  if (!text) return DEFAULT_TIMEOUT_SECONDS;
  const seconds = /^\d+$/.test(text) ? Number(text) : 0;
  if (seconds >= 1 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw refusal(`The link's "timeout" must be 1 to ${MAX_TIMEOUT_SECONDS} whole seconds.`);
}

function variablesOf(query: Query): ExtensionLink['variables'] {
  const hints = new Map<string, string>();
  for (const item of items(query, 'env').filter(Boolean)) {
    const [spaced, hint] = splitAt('=', plain('env', item, CONTROL_IN_PROSE));
    const name = spaced.trim();
    if (!/^[A-Za-z_]\w{0,199}$/.test(name) || name === '__proto__') {
      throw refusal(`The link's "env" has ${quote(name)}, which is no name of a variable.`);
    }
    if (!hints.get(name)) hints.set(name, hint.trim());
  }
  return [...hints].map(([name, hint]) => ({ name, hint }));
}

/** No message quotes a value, which may be a secret. */
function headersOf(query: Query): { name: string; value: string }[] {
  const headers = new Map<string, { name: string; value: string }>();
  for (const item of items(query, 'header').filter(Boolean)) {
    const [spaced, value] = splitAt('=', item);
    const name = spaced.trim();
    if (!/^[\w!#$%&'*+.^`|~-]{1,200}$/.test(name) || name === '__proto__') {
      throw refusal('A "header" of the link is not of the form Name=value.');
    }
    if (FRAMING_HEADERS.test(name)) throw refusal(`A link may not set the header ${name}.`);
    if (NOT_IN_HEADER.test(value)) {
      throw refusal(`The header ${name} has a character that HTTP does not allow.`);
    }
    const earlier = headers.get(headerVariable(name));
    if (earlier && earlier.value !== value.trim()) {
      throw refusal(`The link gives the header ${name} twice, with different values.`);
    }
    headers.set(headerVariable(name), earlier ?? { name, value: value.trim() });
  }
  return [...headers.values()];
}

export function addressOf(text: string): string {
  const scheme = /^[a-z][a-z\d+.-]{0,30}:/i.exec(text)?.[0];
  if (!/^https?:\/\//i.test(text)) {
    const instead = scheme && !/^https?:/i.test(scheme) ? `, not ${scheme}` : '';
    throw refusal(`The link's "url" must begin with https:// or http://${instead}`);
  }
  const url = URL.parse(plain('url', text));
  // A parser takes a backslash for a slash, so the host would not be the one that a person reads.
  if (!url || text.includes('\\')) throw refusal('The link\'s "url" is no valid http address.');
  if (url.username || url.password) {
    throw refusal('The link\'s "url" has credentials in it, a user name or a password.');
  }
  return text;
}

function serverOf(query: Query): LinkedServer {
  const url = query.one('url')?.trim();
  if (url) return { uri: addressOf(url), headers: headersOf(query) };
  const cmd = query.one('cmd');
  if (!cmd) throw refusal('The link has neither a command ("cmd") nor an address ("url").');
  return { command: [plain('cmd', cmd), ...items(query, 'arg').map((arg) => plain('arg', arg))] };
}

export function parseExtensionLink(query: Query): ExtensionLink {
  return {
    kind: 'extension',
    name: nameOf(query),
    description: atMost(MAX_DESCRIPTION_LENGTH, 'description', prose(query, 'description')),
    timeout: timeoutOf(query),
    notes: prose(query, 'installation_notes'),
    variables: variablesOf(query),
    server: serverOf(query),
  };
}

export function writeExtensionLink(link: ExtensionLink): string {
  const { name, description, timeout, notes, variables, server } = link;
  const pairs: [string, string][] = [['name', name]];
  if ('command' in server) {
    server.command.forEach((word, index) => pairs.push([index === 0 ? 'cmd' : 'arg', word]));
  } else {
    pairs.push(['url', server.uri]);
    for (const header of server.headers) pairs.push(['header', `${header.name}=${header.value}`]);
  }
  for (const each of variables)
    pairs.push(['env', `${each.name}=${each.hint}`.replace(/^(\w+)=$/, '$1')]);
  if (timeout !== DEFAULT_TIMEOUT_SECONDS) pairs.push(['timeout', String(timeout)]);
  if (description) pairs.push(['description', description]);
  if (notes) pairs.push(['installation_notes', notes]);
  // Markdown and chat programs end a link at a bracket or a quote.
  const encode = (text: string): string =>
    encodeURIComponent(text.toWellFormed()).replaceAll(
      /[!'()*]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
    );
  return `${OWN_SCHEME}://extension?${pairs.map(([key, value]) => `${key}=${encode(value)}`).join('&')}`;
}

/** The entry of `config.yaml` that a link stands for. */
export function configEntryOf(link: ExtensionLink): Record<string, unknown> {
  const { name, description, timeout, variables, server } = link;
  const reach =
    'command' in server
      ? { type: 'stdio', cmd: server.command[0], args: server.command.slice(1) }
      : {
          type: 'streamable_http',
          uri: server.uri,
          headers: Object.fromEntries(server.headers.map((each) => [each.name, each.value])),
        };
  const envKeys = variables.map((variable) => variable.name);
  return { enabled: true, name, description, ...reach, env_keys: envKeys, timeout };
}
