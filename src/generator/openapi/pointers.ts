import { isObject, type JsonObject, own } from '../../runtime/json.ts';
import { BrokenOperation } from '../description.ts';
import { asObject } from '../loose.ts';

const LONGEST_CHAIN = 50;

function unescapePercents(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

export function stepsOf(ref: string): string[] {
  const steps = ref.replace(/^#\/?/, '').split('/');
  return steps.map((step) => unescapePercents(step).replaceAll('~1', '/').replaceAll('~0', '~'));
}

function walk(root: unknown, steps: string[]): unknown {
  return steps.reduce(
    (node, step) => (typeof node === 'object' && node ? own(node as JsonObject, step) : undefined),
    root,
  );
}

const anchorsByRoot = new WeakMap<JsonObject, Map<unknown, JsonObject>>();

/** JSON Schema's `$anchor`. The document is searched once, and only if a `$ref` needs it. */
function anchored(root: JsonObject, name: string): JsonObject | undefined {
  const anchors = anchorsByRoot.get(root) ?? new Map<unknown, JsonObject>();
  const visit = (node: unknown): void => {
    if (isObject(node) && typeof node.$anchor === 'string') anchors.set(node.$anchor, node);
    if (typeof node === 'object' && node !== null) Object.values(node).forEach(visit);
  };
  if (!anchorsByRoot.has(root)) visit(root);
  anchorsByRoot.set(root, anchors);
  return anchors.get(name);
}

/** What a `$ref` points to. A schema in the other version's place, or by its name alone, is found too. */
export function lookUp(root: JsonObject, ref: string): unknown {
  if (ref === '#') return root;
  const steps = stepsOf(ref);
  const found =
    walk(root, steps) ?? (/^#[^/]+$/.test(ref) ? anchored(root, ref.slice(1)) : undefined);
  if (found != null || !/^(#\/?(definitions|components\/schemas)\/)?[^/#]+$/.test(ref))
    return found ?? undefined;
  const name = steps.at(-1) ?? '';
  return (
    walk(root, ['components', 'schemas', name]) ?? walk(root, ['definitions', name]) ?? undefined
  );
}

/** For all but schemas. What stands beside a `$ref` wins. */
export function follow(root: JsonObject, value: unknown): JsonObject {
  let current = asObject(value);
  for (let steps = 0; typeof current.$ref === 'string'; steps++) {
    const { $ref, ...beside } = current;
    const target = lookUp(root, $ref);
    if (!isObject(target)) throw new BrokenOperation(`The $ref ${$ref} leads nowhere.`);
    if (steps > LONGEST_CHAIN) throw new BrokenOperation(`The $ref ${$ref} leads only to itself.`);
    current = { ...target, ...beside };
  }
  return current;
}
