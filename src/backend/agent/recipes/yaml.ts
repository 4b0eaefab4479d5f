// Reads a rendered recipe's YAML as Goose's parser does, where that differs from the standard.
import { isScalar, parseDocument, visit } from 'yaml';
import type { Document, Node, Scalar } from 'yaml';
import type { Rendered } from './templates/render.ts';

const UNDER_INDENTED = /^Missing closing .quote|must be sufficiently indented/;
const MARGIN = ' '.repeat(32);
/** In characters, over all attempts. */
const MENDING_BUDGET = 2_000_000;

/** Goose lets a quoted string or a bracketed list go on at any indent, which means nothing there. */
function parseLeniently(
  written: string,
  uniqueKeys: readonly string[],
): { document: Document; yaml: string } {
  const clash = (first: Node, second: Node): boolean =>
    isScalar(first) &&
    isScalar(second) &&
    first.value === second.value &&
    uniqueKeys.includes(String(first.value));
  let firstFault: string | undefined;
  for (let yaml = written, spent = 0; ; spent += yaml.length) {
    const document = parseDocument(yaml, { merge: true, logLevel: 'error', uniqueKeys: clash });
    const [fault] = document.errors;
    if (!fault) return { document, yaml };
    // Only the first line: the rest quotes the file.
    firstFault ??= fault.message.split(/:?\n/, 1).join('');
    const next = yaml.slice(fault.pos[0]).search(/\S/);
    const line = yaml.lastIndexOf('\n', fault.pos[0] + next) + 1;
    const isMendable =
      UNDER_INDENTED.test(fault.message) && next >= 0 && !yaml.startsWith(MARGIN, line);
    if (!isMendable || spent > MENDING_BUDGET)
      throw new Error(`it is not valid YAML: ${firstFault}`);
    yaml = yaml.slice(0, line) + MARGIN + yaml.slice(line);
  }
}

function textOf(node: Scalar, text: string, { yaml, restore }: Rendered): string {
  const { type, range } = node;
  if (!range || (type !== 'BLOCK_LITERAL' && type !== 'BLOCK_FOLDED')) return restore(text, 0);
  const source = yaml.slice(range[0], range[1]);
  const indent = /\n( +)\S/.exec(source)?.[1]?.length ?? 0;
  // A block that ends the file with no line break is given none.
  const endsBare = range[1] === yaml.length && /\S/.test(source.slice(source.lastIndexOf('\n')));
  return restore(endsBare ? text.replace(/\n$/, '') : text, indent);
}

/** Outside a JSON schema, a null is left out and every other value is text, as it was typed. */
export function readYaml(
  { yaml: written, restore }: Rendered,
  uniqueKeys: readonly string[],
): unknown {
  const { document, yaml } = parseLeniently(written, uniqueKeys);
  const inSchema = (path: readonly object[]): boolean =>
    path.some((node) => 'key' in node && isScalar(node.key) && node.key.value === 'json_schema');
  visit(document, {
    Pair: (_key, { value }, path) =>
      isScalar(value) && value.value === null && !inSchema(path) ? visit.REMOVE : undefined,
    Scalar(key, node, path) {
      const { value } = node;
      if (typeof value === 'string') node.value = textOf(node, value, { yaml, restore });
      else if (inSchema(path)) return undefined;
      else if (/number|boolean/.test(typeof value)) node.value = node.source;
      return value === null && typeof key === 'number' ? visit.REMOVE : undefined;
    },
  });
  return document.toJS();
}
