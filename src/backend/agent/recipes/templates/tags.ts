// Finds a template's tags.

export type Piece =
  | { type: 'text'; source: string }
  /** Braces that hold no expression, such as `{{two words}}`. */
  | { type: 'literal'; source: string }
  /** `before` and `after` are its marks for white space, as in `{{- x -}}`. */
  | { type: 'output' | 'statement'; before: string; body: string; after: string };

export const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;

/** A string or a map in an expression may hold `}}` too. */
const MAX_ENDINGS = 8;

/** In a quoted string of JSON or YAML, a tag's own quotes come escaped. */
function unescaped(body: string): string {
  return /^[^"']*\\"/.test(body) ? body.replaceAll(/\\(["\\])/g, '$1') : body;
}

function tag(type: 'output' | 'statement', inside: string): Piece & { body: string } {
  const before = /^[-+]/.exec(inside)?.[0] ?? '';
  const after = /[-+]$/.exec(inside.slice(before.length))?.[0] ?? '';
  const body = unescaped(inside.slice(before.length, inside.length - after.length));
  return { type, before, body, after };
}

type Found = { piece: Piece; end: number } | undefined;
type IsExpression = (body: string) => boolean;

function outputAt(text: string, start: number, isExpression: IsExpression): Found {
  const first = text.indexOf('}}', start + 2);
  for (let close = first, tries = 0; close >= 0 && tries < MAX_ENDINGS; tries++) {
    const piece = tag('output', text.slice(start + 2, close));
    if (isExpression(piece.body)) return { piece, end: close + 2 };
    close = text.indexOf('}}', close + 1);
  }
  const source = text.slice(start, first + 2);
  if (first < 0 || source.includes('\n')) return undefined;
  return { piece: { type: 'literal', source }, end: first + 2 };
}

function statementAt(text: string, start: number): Found {
  const close = text.indexOf('%}', start + 2);
  if (close < 0) return undefined;
  const piece = tag('statement', text.slice(start + 2, close));
  if (piece.body.trim() !== 'raw') return { piece, end: close + 2 };
  const ending = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;
  ending.lastIndex = close;
  if (!ending.test(text)) return undefined;
  const end = ending.lastIndex;
  return { piece: { type: 'text', source: text.slice(start, end) }, end };
}

function commentAt(text: string, start: number): Found {
  const close = text.indexOf('#}', start + 2);
  // As in the shell's ${#list[@]}.
  if (close < 0) return { piece: { type: 'literal', source: '{#' }, end: start + 2 };
  return { piece: { type: 'text', source: text.slice(start, close + 2) }, end: close + 2 };
}

/** From a tag that never ends, the rest is left as it is, for the engine to name the fault. */
export function splitTemplate(text: string, isExpression: IsExpression): Piece[] {
  const pieces: Piece[] = [];
  const opening = /\{[{%#]/g;
  let done = 0;
  for (let match; (match = opening.exec(text)); opening.lastIndex = done) {
    const { 0: mark, index } = match;
    const found =
      mark === '{{'
        ? outputAt(text, index, isExpression)
        : (mark === '{%' ? statementAt : commentAt)(text, index);
    if (!found) break;
    pieces.push({ type: 'text', source: text.slice(done, index) }, found.piece);
    done = found.end;
  }
  return [...pieces, { type: 'text', source: text.slice(done) }];
}
