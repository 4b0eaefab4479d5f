import { parseExtensionLink } from './extension-link.ts';
import { refusal } from './link.ts';
import type { Link } from './link.ts';
import { Query, quote } from './query.ts';
import { parseRecipeLink } from './recipe-link.ts';

export const MAX_LINK_LENGTH = 100_000;
/** A person has to be able to read all that an install would run. */
const MAX_EXTENSION_LENGTH = 16_000;

const SHAPE = /^goose(?:factory)?:\/\/([^/?#]*)([^?#]*)(?:\?([^#]*))?/i;

function limit(url: string, most: number): void {
  if (url.length <= most) return;
  const [length, allowed] = [url.length, most].map((count) => count.toLocaleString('en'));
  throw refusal(`The link is too long: it has ${length} characters, and the limit is ${allowed}.`);
}

function idIn(path: string, kind: string): string {
  if (/^[\w-]{1,200}$/.test(path)) return path;
  throw refusal(`A ${kind} link must end in an id, as in ${kind}/ID.`);
}

function sharedChat(path: string, query: Query): Link {
  if (!path) throw refusal('A sessions link must end in a token, as in sessions/TOKEN.');
  const needed = path === 'nostr' ? ['nevent', 'key'] : path === 'chat' ? ['data'] : [];
  const missing = needed.find((name) => !query.one(name));
  if (missing) throw refusal(`The link to a shared chat has no ${quote(missing)}.`);
  return { kind: 'session', action: 'import', ...(path === 'chat' && { data: query.one('data') }) };
}

/** Reads a link, and throws the cause if it is malformed. Whether it is allowed is not judged. */
export function parseLink(text: string): Link {
  limit(text, MAX_LINK_LENGTH);
  const url = text.trim();
  const [matched, host = '', fullPath = '', search = ''] = SHAPE.exec(url) ?? [];
  if (!matched) throw refusal('A link must begin with goosefactory:// or goose://.');
  if (/[\p{Cc}\p{Cs}]/u.test(url)) {
    throw refusal('The link is damaged: it has a line break or another control character.');
  }
  // Windows adds a slash after the host.
  const path = fullPath.replace(/^\//, '').replace(/\/$/, '');
  const kind = host.toLowerCase();
  switch (kind) {
    case 'extension':
      limit(url, MAX_EXTENSION_LENGTH);
      return parseExtensionLink(new Query(search, ' '));
    case 'recipe':
    case 'bot':
      return parseRecipeLink(new Query(search, '+'));
    case 'new-session': {
      const prompt = new Query(search, ' ').one('prompt');
      return { kind: 'session', action: 'new', ...(prompt && { prompt }) };
    }
    case 'resume':
      return { kind: 'session', action: 'resume', id: idIn(path, kind) };
    case 'sessions':
      return sharedChat(path, new Query(search, '+'));
    case 'task':
    case 'pipeline':
      return { kind, id: idIn(path, kind) };
    default:
      throw refusal(`There is no kind of link named ${quote(host)}.`);
  }
}
