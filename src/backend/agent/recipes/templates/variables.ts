// Which names a template reads. The engine's JavaScript bindings do not tell.
import { STRING } from './tags.ts';
import type { Piece } from './tags.ts';

const TOKEN = new RegExp(String.raw`${STRING}|\d[\w.]*|[\p{L}_][\p{L}\p{N}_]*|[=!<>]=|\S`, 'gu');
const NAME = /^[\p{L}_]/u;

const wordsOf = (text: string): Set<string> => new Set(text.split(/\s+/));
const KEYWORDS = wordsOf('and or not in is if else true false none True False None');
const IMPORT_WORDS = wordsOf('ignore missing with without context');
const GIVEN = wordsOf('range dict namespace debug cycler joiner loop super self caller recipe_dir');

export interface Variables {
  used: Set<string>;
  /** Those that no template defines for itself. */
  undeclared: string[];
}

/** Parts a statement's tokens into the names that it defines and the expression that it reads. */
function partsOf([word = '', ...rest]: string[]): { defines: string[]; reads: string[] } {
  const splitAt = (mark: string): [string[], string[]] => {
    const at = rest.indexOf(mark);
    return at < 0 ? [rest, []] : [rest.slice(0, at), rest.slice(at + 1)];
  };
  switch (word) {
    case 'for':
    case 'set': {
      const [defines, reads] = splitAt(word === 'for' ? 'in' : '=');
      return { defines, reads: reads.at(-1) === 'recursive' ? reads.slice(0, -1) : reads };
    }
    case 'with':
      return { defines: rest.filter((_, index) => rest[index + 1] === '='), reads: rest };
    case 'macro':
      return { defines: rest.filter((_, index) => rest[index - 1] !== '='), reads: rest.slice(1) };
    case 'call':
      return { defines: rest[0] === '(' ? splitAt(')')[0] : [], reads: rest };
    case 'import':
    case 'from': {
      const [reads, defines] = splitAt(word === 'from' ? 'import' : 'as');
      return { defines, reads };
    }
    case 'include':
      return { defines: [], reads: rest.filter((token) => !IMPORT_WORDS.has(token)) };
    case 'filter':
      return { defines: [], reads: ['|', ...rest] };
    case 'block':
    case 'endblock':
      return { defines: [], reads: [] };
    default:
      return { defines: [], reads: rest };
  }
}

function isVariable(token: string, index: number, tokens: string[]): boolean {
  const before = tokens[index - 1];
  const isTest = before === 'is' || (before === 'not' && tokens[index - 2] === 'is');
  const isMember = before === '.' || before === '|' || isTest;
  return NAME.test(token) && !KEYWORDS.has(token) && !isMember && tokens[index + 1] !== '=';
}

export function variablesOf(pieces: readonly Piece[]): Variables {
  const used = new Set<string>();
  const defined = new Set(GIVEN);
  for (const piece of pieces) {
    if (!('body' in piece)) continue;
    const tokens = piece.body.match(TOKEN) ?? [];
    const { defines, reads } =
      piece.type === 'output' ? { defines: [], reads: tokens } : partsOf(tokens);
    for (const name of defines) defined.add(name);
    for (const name of reads.filter(isVariable)) used.add(name);
  }
  return { used, undeclared: [...used].filter((name) => !defined.has(name)) };
}
