// People leave versions and ids unquoted, and as numbers `1.10`, `007` and a long id would change.
import { visit } from 'yaml';
import type { Document, ScalarTag, Tags } from 'yaml';

const NUMBER_TAG = /:(?:int|float)$/;

export function writingNumbersAsTyped(tags: Tags): Tags {
  return tags.map((tag) => {
    if (typeof tag === 'string' || !NUMBER_TAG.test(tag.tag)) return tag;
    const { stringify } = tag as Required<ScalarTag>;
    const asTyped: ScalarTag['stringify'] = (node, ...rest) =>
      node.source && Number(node.source) === node.value ? node.source : stringify(node, ...rest);
    return { ...(tag as ScalarTag), stringify: asTyped };
  });
}

export function readInexactNumbersAsText(document: Document): void {
  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value === 'number' && String(node.value) !== node.source) {
        node.value = node.source;
      }
    },
  });
}
