import { isDeepStrictEqual } from 'node:util';
import { isMap, isScalar, isSeq } from 'yaml';
import type { Document, YAMLMap, YAMLSeq } from 'yaml';
import { isYamlMap } from '../../config/yaml-file.ts';
import type { YamlMap } from '../../config/yaml-file.ts';

/**
 * Sets fields of a map, and removes those that are undefined. It touches only what differs, at any
 * depth, so that the rest keeps its comments and style.
 */
export function assign(document: Document, map: YAMLMap, fields: YamlMap): void {
  const present = map.toJS(document) as YamlMap;
  for (const [field, value] of Object.entries(fields)) {
    const before = present[field];
    if (isDeepStrictEqual(before ?? undefined, value)) continue;
    const node: unknown = map.get(field, true);
    if (value === undefined) {
      // A field that a merge key (<<) brings in can only be overruled.
      if (!map.delete(field)) map.set(field, null);
    } else if (isSeq(node) && Array.isArray(value)) {
      assignItems(document, node, value);
    } else if (isMap(node) && isYamlMap(before) && isYamlMap(value)) {
      const removed = Object.fromEntries(Object.keys(before).map((name) => [name, undefined]));
      assign(document, node, { ...removed, ...value });
    } else if (!reads(node, value)) {
      map.set(field, typeof value === 'object' ? document.createNode(value) : value);
    }
  }
}

function assignItems(document: Document, list: YAMLSeq, values: unknown[]): void {
  const unused = [...list.items];
  list.items = values.map((value) => {
    const index = unused.findIndex((item) => reads(item, value));
    return index < 0 ? document.createNode(value) : unused.splice(index, 1)[0];
  });
}

/** A number in the file, such as a port, comes back from the form as text. */
function reads(node: unknown, value: unknown): boolean {
  return isScalar(node) && node.value !== null && (node.source ?? String(node.value)) === value;
}
