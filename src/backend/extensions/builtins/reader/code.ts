// Finds definitions and calls with tree-sitter. The grammars name most nodes alike.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import { messageOf } from '../../../base/errors.ts';
import { productRoot } from '../../../base/product.ts';
import { oneLine, shorten } from '../../../base/text.ts';
import type { Target } from '../../project/paths.ts';
import { MAX_PROSE_BYTES, readProse } from '../../project/prose.ts';
import { splitLines } from '../developer/lines.ts';
import { grammarOf } from './grammars.ts';
import type { Outline, Readers } from './jobs.ts';

type Node = TreeSitter.Node;

const kinds = (list: string): Set<string> => new Set(list.split(/\s+/));
const DEFINITIONS = kinds(`function_declaration generator_function_declaration function_definition
  function_item function_signature_item method method_declaration method_definition singleton_method
  abstract_method_signature constructor_declaration class class_declaration class_definition module
  abstract_class_declaration interface_declaration type_alias_declaration enum_declaration type_spec
  struct_declaration record_declaration trait_declaration struct_item enum_item trait_item impl_item
  mod_item namespace_definition internal_module`);
/** These also stand for a mere mention of a type. */
const SPECIFIERS = kinds('struct_specifier class_specifier enum_specifier');
const BINDINGS = kinds('variable_declarator public_field_definition field_definition pair');
const FUNCTIONS = kinds('arrow_function function_expression generator_function');
const CALLS = kinds(`call call_expression method_invocation invocation_expression new_expression
  function_call_expression member_call_expression scoped_call_expression command
  object_creation_expression`);
const IMPORTS = kinds(`import_statement import_from_statement import_declaration use_declaration
  using_directive preproc_include namespace_use_declaration`);
const WANTED = [...DEFINITIONS, ...SPECIFIERS, ...BINDINGS, ...CALLS, ...IMPORTS];

function firstField(node: Node, names: string[]): Node | undefined {
  return names.map((name) => node.childForFieldName(name)).find(Boolean) ?? undefined;
}

/** Of `a.b::c<T>`, that is `c`. */
function lastName(text: string): string | undefined {
  return /[\p{L}\p{N}_$#~?!-]+$/u.exec(text.slice(-200).replace(/(::)?<[^()]*>$/, ''))?.[0];
}

function nameOf(node: Node): string | undefined {
  // In C the name lies at the end of a chain of declarators.
  const inner = firstField(node, ['declarator']);
  if (inner) return nameOf(inner) ?? lastName(inner.text);
  const name = firstField(node, ['name', 'property', 'key', 'type']);
  return name && lastName(name.text);
}

function isDefinition(node: Node): boolean {
  if (SPECIFIERS.has(node.type)) return node.childForFieldName('body') !== null;
  if (BINDINGS.has(node.type)) return FUNCTIONS.has(node.childForFieldName('value')?.type ?? '');
  return DEFINITIONS.has(node.type);
}

function signatureOf(node: Node): string {
  const { text, startIndex } = node;
  const body = (node.childForFieldName('value') ?? node).childForFieldName('body');
  const head = body ? text.slice(0, body.startIndex - startIndex) : (text.split('\n')[0] ?? '');
  return shorten(oneLine(head).replace(/\s*(=>|[{:])$/, ''), 200);
}

function fill(outline: Outline, root: Node, withCalls: boolean): void {
  const around: { name: string; end: number }[] = [];
  for (const node of root.descendantsOfType(WANTED)) {
    if (!node?.isNamed) continue;
    while ((around.at(-1)?.end ?? Infinity) <= node.startIndex) around.pop();
    const line = node.startPosition.row + 1;
    if (IMPORTS.has(node.type)) outline.imports.push(shorten(oneLine(node.text), 200));
    else if (CALLS.has(node.type)) {
      const called = firstField(node, ['function', 'method', 'name', 'constructor', 'type']);
      const callee = withCalls && called && lastName(called.text);
      if (callee) outline.calls.push({ caller: around.at(-1)?.name ?? '', callee, line });
    } else {
      const name = isDefinition(node) && nameOf(node);
      if (!name) continue;
      const [signature, to] = [signatureOf(node), node.endPosition.row + 1];
      outline.definitions.push({ name, signature, depth: around.length, from: line, to });
      around.push({ name, end: node.endIndex });
    }
  }
}

export const outlineFiles: Readers['outline'] = async ({ files, withCalls }) => {
  const folder = join(productRoot(), 'dist', 'cli', 'grammars');
  const load = createRequire(import.meta.url);
  const { Parser, Language } = load(join(folder, 'tree-sitter.js')) as typeof TreeSitter;
  await Parser.init({ locateFile: (name: string) => join(folder, name) });
  const parser = new Parser();
  const languages = new Map<string, TreeSitter.Language>();

  async function read({ real, shown }: Target, outline: Outline): Promise<void> {
    if (statSync(real).size > MAX_PROSE_BYTES) throw new Error('over 1 MB, and not read');
    const file = join(folder, `tree-sitter-${grammarOf(shown)}.wasm`);
    const language = languages.get(file) ?? (await Language.load(file));
    languages.set(file, language);
    const text = (await readProse(real)) ?? '';
    outline.lines = splitLines(text).length;
    const tree = parser.setLanguage(language).parse(text);
    if (tree) fill(outline, tree.rootNode, withCalls);
    tree?.delete();
  }

  const outlines: Outline[] = [];
  for (const file of files) {
    const outline: Outline = {
      name: file.shown,
      lines: 0,
      imports: [],
      definitions: [],
      calls: [],
    };
    await read(file, outline).catch((error: unknown) => (outline.problem = messageOf(error)));
    outlines.push(outline);
  }
  return outlines;
};
