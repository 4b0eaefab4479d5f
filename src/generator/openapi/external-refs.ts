import { messageOf } from '../../backend/base/errors.ts';
import type { JsonObject } from '../../runtime/json.ts';
import type { Warnings } from '../description.ts';
import { MAX_BYTES, MAX_DOCUMENTS, refusal, tooLarge } from '../source/limits.ts';
import { loadReferenced, type Reach, type Text } from '../source/load.ts';
import { parseData } from '../source/parse.ts';

/** The key under which other documents are kept in the main one. */
const EXTERNAL = 'x-external-documents';
const MAY_BE_EXTERNAL = /\$ref["']?\s*:\s*["']?[^#"'\s]/;
const DOWNLOADS_AT_ONCE = 8;

type Holder = JsonObject & { $ref: string };

/** Examples and extensions are never read, so what they refer to is not fetched. */
function collectRefs(value: unknown, found: Set<Holder>, areNames = false): Set<Holder> {
  if (typeof value !== 'object' || value === null) return found;
  if (typeof (value as JsonObject).$ref === 'string') found.add(value as Holder);
  for (const [key, each] of Object.entries(value)) {
    if (!areNames && /^(examples?$|x-(?!ms-paths))/.test(key)) continue;
    const holdsNames = /^(properties|schemas|definitions|\$defs|parameters|headers)$/.test(key);
    collectRefs(each, found, !areNames && holdsNames);
  }
  return found;
}

/** Loads each document that `root` refers to into it, and makes every `$ref` a local one. */
export async function inlineExternalRefs(
  root: JsonObject,
  source: Text,
  reach: Reach,
  warnings: Warnings,
): Promise<void> {
  if (!MAY_BE_EXTERNAL.test(source.text)) return;
  const documents: JsonObject = {};
  const keys = new Set<string>();
  const prefixes = new Map<string, string>(source.location ? [[source.location.href, '#']] : []);
  let pending: { url: URL; from: URL | undefined; key: string }[] = [];
  let size = source.text.length;

  function prefixFor(url: URL, from: URL | undefined): string {
    // A fetched document must not reach a file by way of a local one that has loaded it.
    const id =
      url.protocol === 'file:' && from?.protocol !== 'file:' ? `refused ${url.href}` : url.href;
    const known = prefixes.get(id);
    if (known) return known;
    if (keys.size >= MAX_DOCUMENTS)
      throw refusal(`${source.name} refers to more than ${MAX_DOCUMENTS} documents.`);
    const stem = url.pathname.replace(/^.*\/|\.\w+$/g, '').replace(/\W/g, '_');
    const key = keys.has(stem) || stem === '__proto__' ? `${stem}-${keys.size}` : stem;
    keys.add(key);
    pending.push({ url, from, key });
    prefixes.set(id, `#/${EXTERNAL}/${key}`);
    return `#/${EXTERNAL}/${key}`;
  }

  function rewrite(document: unknown, location: URL | undefined, ownPrefix: string): void {
    for (const holder of collectRefs(document, new Set())) {
      const [address = '', pointer = ''] = holder.$ref.split('#');
      if (!address) holder.$ref = ownPrefix + pointer;
      else if (URL.canParse(address, location?.href))
        holder.$ref = prefixFor(new URL(address, location), location) + pointer;
    }
  }

  rewrite(root, source.location, '#');
  while (pending.length > 0) {
    const batch = pending.slice(0, DOWNLOADS_AT_ONCE);
    pending = pending.slice(DOWNLOADS_AT_ONCE);
    const loads = await Promise.allSettled(
      batch.map(({ url, from }) => loadReferenced(url, from, reach)),
    );
    // In order, so that the result does not depend on which came first.
    for (const [at, load] of loads.entries()) {
      const key = batch[at]?.key ?? '';
      if (load.status === 'fulfilled') size += load.value.text.length;
      if (size > MAX_BYTES) throw tooLarge(`${source.name}, with what it refers to,`);
      try {
        if (load.status === 'rejected') throw load.reason;
        documents[key] = await parseData(load.value.name, load.value.text);
      } catch (error) {
        warnings.add(`The $ref to "${key}" was not followed. ${messageOf(error)}`);
        continue;
      }
      rewrite(documents[key], load.value.location, `#/${EXTERNAL}/${key}`);
    }
  }
  root[EXTERNAL] = documents;
}
