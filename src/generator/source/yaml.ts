// The library's own conversion either refuses many harmless aliases or expands a bomb. This one
// shares what an alias names, and counts what that would come to.
import { isAlias, isMap, isScalar, isSeq, type Node, parseDocument, type Scalar } from 'yaml';
import { isObject } from '../../runtime/json.ts';
import {
  MAX_ALIASED_VALUES,
  MAX_DEPTH,
  MAX_YAML_BYTES,
  placeIn,
  refusal,
  tooDeep,
  tooLarge,
} from './limits.ts';

interface Read {
  value: unknown;
  size: number;
  height: number;
}

/** Keys whose value is text even when it looks like a number, as in `version: 1.10`. */
const TEXT_KEYS = new Set(['version', 'openapi', 'swagger', 'operationId', 'title', 'webhook_id']);
const DEEP_FLOW = new RegExp(
  String.raw`(?:[[{]\s*(?:"?\w+"?:\s*)?){${MAX_DEPTH + 1}}|(?:- ){${MAX_DEPTH + 1}}`,
);

function scalarOf({ value, source }: Scalar, isText: boolean): unknown {
  if (typeof value === 'number') {
    // Zeros in front belong to a code, and an int64 keeps its digits.
    const isCode =
      /^(0\d+|-?\d{16,})$/.test(source ?? '') &&
      !(Number.isSafeInteger(value) && String(value) === source);
    return isText || isCode || !Number.isFinite(value) ? source : value;
  }
  return typeof value === 'object' && value !== null ? source : value;
}

class Converter {
  readonly #name: string;
  readonly #text: string;
  readonly #anchors = new Map<string, Read>();
  #aliased = 0;

  constructor(name: string, text: string) {
    this.#name = name;
    this.#text = text;
  }

  read(node: unknown, depth: number, isText = false): Read {
    const place = (): string => placeIn(this.#text, (node as Node).range?.[0] ?? 0);
    if (node == null) return { value: null, size: 1, height: 0 };
    if (depth > MAX_DEPTH) throw tooDeep(this.#name, place());
    if (isAlias(node)) {
      const named = this.#anchors.get(node.source);
      if (!named)
        throw refusal(`${this.#name} has an alias to nothing, or to itself, at ${place()}.`);
      if (depth + named.height > MAX_DEPTH) throw tooDeep(this.#name, place());
      this.#aliased += named.size;
      if (this.#aliased <= MAX_ALIASED_VALUES) return named;
      throw refusal(
        `${this.#name} has aliases that expand past the limit of ${MAX_ALIASED_VALUES} values, at ${place()}.`,
      );
    }
    const read = isScalar(node)
      ? { value: scalarOf(node, isText), size: 1, height: 0 }
      : this.#collection(node, depth);
    const { anchor } = node as Node;
    if (anchor) this.#anchors.set(anchor, read);
    return read;
  }

  #collection(node: unknown, depth: number): Read {
    const total = { size: 1, height: 1 };
    const child = (each: unknown, isText?: boolean): unknown => {
      const { value, size, height } = this.read(each, depth + 1, isText);
      total.size += size;
      total.height = Math.max(total.height, height + 1);
      return value;
    };
    if (!isMap(node)) {
      const value = isSeq(node) ? node.items.map((item) => child(item)) : null;
      return { value, ...total };
    }
    const entries = new Map<string, unknown>();
    for (const pair of node.items) {
      const key = String(child(pair.key, true));
      const value = child(pair.value, TEXT_KEYS.has(key));
      if (key !== '<<') entries.set(key, value);
      const merged = key === '<<' ? [value].flat().filter(isObject).flatMap(Object.entries) : [];
      for (const [name, each] of merged) if (!entries.has(name)) entries.set(name, each);
    }
    return { value: Object.fromEntries(entries), ...total };
  }
}

export function parseYaml(name: string, text: string): unknown {
  if (text.length > MAX_YAML_BYTES) throw tooLarge(`${name}, as YAML,`, MAX_YAML_BYTES);
  const deep = DEEP_FLOW.exec(text);
  if (deep) throw tooDeep(name, placeIn(text, deep.index));
  const options = { uniqueKeys: false, prettyErrors: false, schema: 'core', merge: false } as const;
  const { contents, errors } = parseDocument(text, options);
  const [error] = errors;
  if (!error) return new Converter(name, text).read(contents, 0).value;
  const place = placeIn(text, error.pos[0]);
  if (error.code === 'RESOURCE_EXHAUSTION') throw tooDeep(name, place);
  const reason = error.code === 'MULTIPLE_DOCS' ? 'It holds more than one document' : error.message;
  throw refusal(`${name} is not valid YAML, at ${place}: ${reason.slice(0, 200)}`, error);
}

/** Where JSON goes wrong, for the errors to which V8 gives no position. */
export function firstFault(text: string): number {
  if (text.length > MAX_YAML_BYTES / 16 || DEEP_FLOW.test(text)) return text.length;
  const { errors } = parseDocument(text, {
    schema: 'json',
    uniqueKeys: false,
    prettyErrors: false,
  });
  return errors[0]?.pos[0] ?? text.length;
}
