// Data as source code. Text from a description is only ever written by these, never into a comment.

const WIDTH = 100;
const INDENT = '  ';
const PLAIN_KEY = /^[A-Za-z_$][\w$]*$/;
const PLAIN_TEXT = /^[ -&(-[\]-~]*$/;
/** What could end a line, or make code read otherwise than it runs. */
const HIDDEN = /[\u007f-\u009f\u200b-\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** Source code to write as it is. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export function quote(text: string): string {
  if (PLAIN_TEXT.test(text)) return `'${text}'`;
  const json = JSON.stringify(text).replace(
    HIDDEN,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return text.includes("'") || text.includes('"') ? json : `'${json.slice(1, -1)}'`;
}

function keyOf(key: string): string {
  // Written plainly, this key would set the object's prototype.
  if (key === '__proto__') return `['__proto__']`;
  return PLAIN_KEY.test(key) ? key : quote(key);
}

/** On one line if that fits in `room`, and otherwise with a line for each member. */
export function literal(value: unknown, indent = '', room = WIDTH): string {
  if (typeof value === 'string') return quote(value);
  if (value instanceof Code) return value.text;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const inner = indent + INDENT;
  const isList = Array.isArray(value);
  const members: string[] = [];
  let length = 4;
  for (const [key, each] of Object.entries(value)) {
    if (each === undefined) continue;
    const label = isList ? '' : `${keyOf(key)}: `;
    const member = label + literal(each, inner, WIDTH - inner.length - label.length);
    members.push(member);
    length += member.length + 2;
  }
  const [open, close] = isList ? ['[', ']'] : ['{', '}'];
  if (members.length === 0) return open + close;
  if (length <= room && !members.some((member) => member.includes('\n'))) {
    return isList ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
  }
  return `${open}\n${inner}${members.join(`,\n${inner}`)},\n${indent}${close}`;
}

export function jsonFile(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
