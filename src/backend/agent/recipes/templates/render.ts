// As in Goose, the whole file is one template. But what an expression gives is kept aside, with a
// token in its place until the YAML is parsed, so that no value can break the file or add to it.
import { randomInt } from 'node:crypto';
import type { Environment } from 'minijinja-js';
import { messageOf } from '../../../base/errors.ts';
import { withEngine } from './engine.ts';
import { FILTERS } from './filters.ts';
import { splitTemplate, STRING } from './tags.ts';
import type { Piece } from './tags.ts';
import { variablesOf } from './variables.ts';
import type { Variables } from './variables.ts';

const MAX_OUTPUT = 8 * 1024 * 1024;
/** The engine escapes by the ending of a template's name, and recipes escape nothing. */
const SUFFIX = '#';
const MAIN = 'the recipe';

const LOADING = new RegExp(
  String.raw`^(\s*(?:include|extends|import|from)\b)((?:${STRING}|[^"'])+?)(\s(?:ignore|with|without|import|as)\s[^]*|\s*)$`,
);
const LITERAL_NAME = /^\s*(?:"([^"\\]*)"|'([^'\\]*)')\s*$/;

export interface Template {
  text: string;
  /** Gives nothing for a template that does not exist. */
  include(name: string): string | undefined;
}

export interface Rendered {
  yaml: string;
  /** Puts the values back in a string of the parsed YAML. `indent` is that of its block. */
  restore(text: string, indent: number): string;
}

class Kept {
  readonly #prefix = `_${randomInt(2 ** 47)}_`;
  readonly #token = new RegExp(`${this.#prefix}(\\d+)_`, 'g');
  readonly #values: { text: string; isIndented: boolean }[] = [];
  #length = 0;

  keep(output: string, isIndented: boolean): string {
    const text = this.restore(output, 0);
    this.#length += text.length;
    if (text === '' || this.#length > MAX_OUTPUT) return '';
    return `${this.#prefix}${this.#values.push({ text, isIndented }) - 1}_`;
  }

  /** Authors indent a value to keep it inside its block, and YAML takes that much off again. */
  restore(text: string, indent: number): string {
    const margin = new RegExp(`\n {1,${indent || 1}}`, 'g');
    return text.replaceAll(this.#token, (_, index: string) => {
      const { text: value = '', isIndented } = this.#values[Number(index)] ?? {};
      this.#length += value.length;
      if (this.#length > MAX_OUTPUT * 2) throw new Error('it renders to more than 8 MB');
      return isIndented && indent > 0 ? value.replaceAll(margin, '\n') : value;
    });
  }

  requireFits(yaml: string): void {
    if (this.#length + yaml.length > MAX_OUTPUT) throw new Error('it renders to more than 8 MB');
  }
}

/** Goose's MiniJinja is newer than this build, and writes True, False and None. */
function printing(expression: string): string {
  const shown = '_value|string|title if _value is boolean or _value is none else _value';
  return `{% with _value = (${expression}) %}{{ ${shown} }}{% endwith %}`;
}

function rewrite(pieces: readonly Piece[], macros: ReadonlySet<string>): string {
  /** For each open block whose output is captured: its filters must see the values themselves. */
  const captures: string[] = [];
  const rewritten = pieces.map((piece) => {
    if (piece.type === 'text') return piece.source;
    if (piece.type === 'literal') return `{% raw %}${piece.source}{% endraw %}`;
    const { before, body, after } = piece;
    if (piece.type === 'output') {
      const called = /^\s*(?:(self)\.)?(\w+)\s*\([^|]*$/.exec(body);
      const givesYaml = called && (called[1] || macros.has(called[2] ?? ''));
      if (captures.length > 0 || givesYaml) return `{{${before}${body}${after}}}`;
      const keep = /\|\s*indent\b/.test(body) ? '_keep(true)' : '_keep';
      return `{%${before} filter ${keep} %}${printing(body)}{% endfilter ${after}%}`;
    }
    const word = /\w+/.exec(body)?.[0] ?? '';
    let statement = body.replace(LOADING, '$1 ($2)|_load $3');
    if (word === 'filter' && captures.length === 0) statement += '|_keep(true) ';
    if (word === 'filter' || (word === 'set' && !/^[^|]*=/.test(body))) captures.push(word);
    if (word === `end${captures.at(-1)}`) captures.pop();
    return `{%${before}${statement}${after}%}`;
  });
  return rewritten.join('');
}

/** The templates of one recipe, loaded as they are named. */
class Templates {
  readonly pieces: Piece[] = [];
  readonly #engine: Environment;
  readonly #template: Template;
  readonly #tried = new Set<string>();
  readonly #macros = new Set(['super', 'caller']);

  constructor(engine: Environment, template: Template) {
    this.#engine = engine;
    this.#template = template;
    this.#add(MAIN, template.text);
  }

  /** Says whether the name is new. */
  load(name: string, ifMissing?: string): boolean {
    if (this.#tried.has(name)) return false;
    this.#tried.add(name);
    const text = this.#template.include(name) ?? ifMissing;
    if (text !== undefined) this.#add(name + SUFFIX, text);
    return true;
  }

  #add(name: string, text: string): void {
    const pieces = splitTemplate(text, (body) => this.#isExpression(body));
    for (const piece of pieces) {
      this.pieces.push(piece);
      if (piece.type !== 'statement') continue;
      const macro = /^\s*macro\s+(\w+)/.exec(piece.body)?.[1];
      if (macro) this.#macros.add(macro);
      const literal = LITERAL_NAME.exec(LOADING.exec(piece.body)?.[2] ?? '');
      if (literal) this.load(literal[1] ?? literal[2] ?? '');
    }
    this.#engine.addTemplate(name, rewrite(pieces, this.#macros));
  }

  #isExpression(body: string): boolean {
    try {
      this.#engine.addTemplate('probe', `{{ ${body} }}`);
      return true;
    } catch (error) {
      if (!messageOf(error).startsWith('syntax error')) throw error;
      return false;
    }
  }
}

function inWords(error: unknown): Error {
  const [line = ''] = messageOf(error).split('\n', 1);
  const words = line
    .replace(/\(in (.+?)#?:(\d+)\)$/, '(line $2 of $1)')
    .replace(`${SUFFIX}"`, '"')
    .replace('engine ran out of fuel', 'it takes too many steps to render');
  return new Error(words, { cause: error });
}

function withTemplates<Result>(
  template: Template,
  work: (templates: Templates, engine: Environment) => Result,
): Result {
  try {
    return withEngine((engine) => work(new Templates(engine, template), engine));
  } catch (error) {
    throw inWords(error);
  }
}

/** Without its last line break, which the engine drops too. */
export function asWritten({ text }: Template): Rendered {
  return { yaml: text.replace(/\n$/, ''), restore: (same) => same };
}

function isTemplate(text: string): boolean {
  return /\{[{%#]/.test(text);
}

export function findVariables(template: Template): Variables {
  if (!isTemplate(template.text)) return variablesOf([]);
  return withTemplates(template, ({ pieces }) => variablesOf(pieces));
}

export function render(
  template: Template,
  values: Readonly<Record<string, string>>,
  undefinedBehavior: 'strict' | 'lenient' = 'strict',
): Rendered {
  if (!isTemplate(template.text)) return asWritten(template);
  return withTemplates(template, (templates, engine) => {
    let kept = new Kept();
    const named: string[] = [];
    const load = (name: unknown): unknown => {
      if (Array.isArray(name)) return name.map(load);
      named.push(String(name));
      return String(name) + SUFFIX;
    };
    engine.undefinedBehavior = undefinedBehavior;
    for (const [name, filter] of Object.entries(FILTERS)) engine.addFilter(name, filter);
    engine.addFilter('_load', load);
    engine.addFilter('_keep', (text: unknown, isIndented = false) =>
      kept.keep(String(text), isIndented),
    );
    // With stand-ins for values, a name that is made from them is only a guess.
    const ifMissing = undefinedBehavior === 'lenient' ? '' : undefined;
    // A name that is worked out while rendering cannot be loaded until the engine has returned.
    const hasNewNames = (): boolean =>
      named.splice(0).filter((name) => templates.load(name, ifMissing)).length > 0;
    for (; ; kept = new Kept()) {
      let yaml: string;
      try {
        yaml = engine.renderTemplate(MAIN, values);
      } catch (error) {
        if (hasNewNames()) continue;
        throw error;
      }
      if (hasNewNames()) continue;
      kept.requireFits(yaml);
      return { yaml, restore: (text, indent) => kept.restore(text, indent) };
    }
  });
}
