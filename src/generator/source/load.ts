import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hasCode, messageOf } from '../../backend/base/errors.ts';
import { decodeText } from '../../backend/base/text.ts';
import { FETCH_TIMEOUT_MS, MAX_BYTES, placeIn, refusal, tooLarge } from './limits.ts';

export type Source =
  | { path: string }
  | { url: string }
  | { content: string | Uint8Array; name?: string; location?: URL };

export interface Reach {
  /** For a description at a URL, and for `$ref`s to one. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Whether a description at a path may refer to other files. One that was fetched never may. */
  allowLocalRefs?: boolean;
}

export interface Text {
  /** For messages. It holds no folder and no query. */
  name: string;
  text: string;
  location?: URL;
}

/** Text copied from a chat comes in a Markdown fence. Its lines keep their numbers. */
function withoutFence(text: string): string {
  const opening = /^\s*```\w*(?=\n)/.exec(text)?.[0];
  const rest = opening ? text.trimEnd() : '';
  if (!opening || !rest.endsWith('\n```')) return text;
  return opening.replace(/[^\n]/g, '') + rest.slice(opening.length, -3);
}

export function decode(name: string, content: string | Uint8Array): string {
  if (content.length > MAX_BYTES) throw tooLarge(name);
  const text = typeof content === 'string' ? content : decodeText(content);
  if (text === null) {
    const lossy = Buffer.from(content).toString();
    const place = placeIn(lossy, lossy.indexOf('\uFFFD'));
    throw refusal(`${name} is not text in UTF-8 or UTF-16, at ${place}. Save it as UTF-8.`);
  }
  // Some programs pad a file with nulls, or end it with Ctrl+Z.
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text.charAt(end - 1))) end--;
  return withoutFence(
    text
      .slice(0, end)
      .replace(/^\uFEFF+/, '')
      .replace(/\r\n?/g, '\n'),
  );
}

async function readPath(path: string, shown: string): Promise<Text> {
  const stats = await stat(path).catch((cause: unknown) => {
    const reason = hasCode(cause, 'ENOENT')
      ? 'does not exist'
      : `cannot be read: ${messageOf(cause)}`;
    throw refusal(`${shown} ${reason}.`, cause);
  });
  if (!stats.isFile()) throw refusal(`${shown} is not a file.`);
  if (stats.size > MAX_BYTES) throw tooLarge(shown);
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw refusal(`${shown} cannot be read: ${messageOf(cause)}.`, cause);
  });
  return { name: basename(path), text: decode(shown, bytes), location: pathToFileURL(path) };
}

async function download(url: URL, reach: Reach): Promise<Text> {
  const name = url.origin + url.pathname;
  const chunks: Uint8Array[] = [];
  let size = 0;
  let response: Response;
  try {
    const bare = name + url.search;
    const login = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
    const headers = url.username
      ? { authorization: `Basic ${Buffer.from(login).toString('base64')}` }
      : undefined;
    response = await (reach.fetch ?? fetch)(bare, {
      headers,
      signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
    });
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > MAX_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw refusal(
      `${name} could not be fetched: ${messageOf((error as Error).cause ?? error)}`,
      error,
    );
  }
  if (!response.ok) throw refusal(`${name} answered HTTP ${response.status}.`);
  if (size > MAX_BYTES) throw tooLarge(name);
  return {
    name,
    text: decode(name, Buffer.concat(chunks)),
    location: new URL(response.url || url),
  };
}

export async function loadSource(source: Source, reach: Reach): Promise<Text> {
  if ('path' in source) return readPath(source.path, source.path);
  if ('content' in source) {
    const { name = 'The description', content, location } = source;
    return { name, text: decode(name, content), location };
  }
  if (/^https?:\/\//i.test(source.url) && URL.canParse(source.url))
    return download(new URL(source.url), reach);
  throw refusal("A description's URL must start with http:// or https://.");
}

/** Loads what a `$ref` in the document at `from` points to. */
export async function loadReferenced(url: URL, from: URL | undefined, reach: Reach): Promise<Text> {
  if (/^https?:$/.test(url.protocol)) return download(url, reach);
  if (url.protocol !== 'file:' || url.host || from?.protocol !== 'file:' || !reach.allowLocalRefs) {
    throw refusal('Only a description that is a local file may refer to local files.');
  }
  const path = fileURLToPath(url);
  return readPath(path, basename(path));
}
