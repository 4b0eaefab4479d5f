import { invalid } from '../../base/errors.ts';

export interface CommandLine {
  /** From leading `NAME=value` words. */
  variables: Record<string, string>;
  cmd: string;
  args: string[];
}

interface Shell {
  /** What `~`, `$HOME` and other variables stand for. */
  home: string;
  env: Readonly<Record<string, string | undefined>>;
  /** On Windows a backslash is part of a path. */
  platform: string;
}

const FIELD = 'commandLine';
const ASSIGNMENT = /^([A-Za-z_]\w*)=/;
const VARIABLE = /^\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/;
const OPERATOR = /^(?:[|&;<>`]|\$\()/;
// Web pages and word processors curl the quotes of a command.
const CURLED_QUOTES = /(?<=^|[\s=])(?:“([^”]*)”|‘([^’]*)’)(?=\s|$)/g;

/** Splits a command as a shell would. What only a real shell can do is refused. */
export function parseCommandLine(line: string, shell: Shell): CommandLine {
  const straight = /["']/.test(line)
    ? line
    : line.replaceAll(CURLED_QUOTES, (_, double, single) => `"${double ?? single}"`);
  let rest = straight.trim().replace(/^\$\s+/, '');
  const variables: Record<string, string> = {};
  const words: string[] = [];
  while ((rest = rest.replace(/^(?:\s|\\\r?\n)+/, '')) && !rest.startsWith('#')) {
    const name = words.length === 0 ? ASSIGNMENT.exec(rest)?.[1] : undefined;
    const [word, after] = readWord(name ? rest.slice(name.length + 1) : rest, shell);
    if (name) variables[name] = word;
    else words.push(word);
    rest = after;
  }
  const [cmd, ...args] = words;
  if (!cmd) throw invalid(FIELD, 'Give the command that starts the server.');
  return { variables, cmd, args };
}

/** The first word of `text`, and what follows it. */
function readWord(text: string, shell: Shell): [string, string] {
  const atHome = /^~(?:[/\\\s]|$)/.test(text);
  let word = atHome ? shell.home : '';
  let at = atHome ? 1 : 0;
  let quote = '';
  while (at < text.length && (quote || !/\s/.test(text.charAt(at)))) {
    const character = text.charAt(at);
    if (quote ? character === quote : character === '"' || character === "'") {
      quote = quote ? '' : character;
      at += 1;
    } else {
      const [value, length] =
        quote === "'" ? [character, 1] : readPart(text.slice(at), quote, shell);
      word += value;
      at += length;
    }
  }
  if (quote) throw invalid(FIELD, `The command has a ${quote} that is never closed.`);
  return [word, text.slice(at)];
}

/** The meaning and the length of the character, escape or variable that begins `text`. */
function readPart(text: string, quote: string, shell: Shell): [string, number] {
  if (text.startsWith('\\') && shell.platform !== 'win32') {
    const lineEnd = /^\\\r?\n/.exec(text);
    if (lineEnd) return ['', lineEnd[0].length];
    const next = text.charAt(1);
    if (next && (!quote || '"\\$`'.includes(next))) return [next, 2];
  }
  const variable = VARIABLE.exec(text);
  if (variable) return [valueOf(variable[1] ?? variable[2] ?? '', shell), variable[0].length];
  const operator = OPERATOR.exec(text)?.[0];
  if (operator && (!quote || operator === '`' || operator === '$(')) {
    const advice = `Put it in single quotes, or run the line as sh -c '…'`;
    throw invalid(FIELD, `The command has a ${operator}, which needs a shell. ${advice}.`);
  }
  return [text.charAt(0), 1];
}

function valueOf(name: string, shell: Shell): string {
  const value = name === 'HOME' ? shell.home : Object.hasOwn(shell.env, name) && shell.env[name];
  if (typeof value === 'string') return value;
  const advice = 'Write its value out. If it is a secret, take it out and add it under Variables';
  throw invalid(FIELD, `The command uses $${name}, which cannot be filled in here. ${advice}.`);
}

/** The line that `parseCommandLine` splits into these words. */
export function joinCommandLine(words: readonly string[], platform: string): string {
  const plain = platform === 'win32' ? /^[\w@%+=:,./\\-]+$/ : /^[\w@%+=:,./-]+$/;
  const isPlain = (word: string, index: number): boolean =>
    plain.test(word) && !(index === 0 && ASSIGNMENT.test(word));
  return words
    .map((word, index) => (isPlain(word, index) ? word : `'${word.replaceAll("'", `'"'"'`)}'`))
    .join(' ');
}
