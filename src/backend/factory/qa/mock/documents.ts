// The description and all that it refers to, with every `$ref` made absolute.
import { readFile } from 'node:fs/promises';
import type { Fetch } from '../../../base/network/fetch.ts';
import { guardedFetch } from '../../../base/network/guarded-fetch.ts';
import { decodeText } from '../../../base/text.ts';
import type { MockJob } from './contract.ts';
import { type Data, dataOf, isData, parsedJson, Untestable } from './data.ts';

const MAX_DOCUMENTS = 2000;
const MAX_HOPS = 50;
const FETCH_WITHIN_MS = 30_000;
const NOWHERE = 'given:/description';

async function parse(text: string): Promise<unknown> {
  const json = parsedJson(text);
  if (json !== undefined) return json;
  const { parseDocument } = await import('yaml');
  const document = parseDocument(text, { merge: true, uniqueKeys: false });
  return document.errors.length > 0 ? undefined : document.toJS({ maxAliasCount: -1 });
}

async function download(url: URL, fetch: Fetch): Promise<Uint8Array> {
  if (url.protocol === 'file:') return readFile(url);
  const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_WITHIN_MS) });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.bytes();
}

/** Gives the addresses of the documents that `root` refers to. */
function anchorRefs(root: unknown, address: string): Set<string> {
  const targets = new Set<string>();
  const nodes = new Set([root]);
  for (const node of nodes) {
    for (const child of Object.values(node ?? {})) if (typeof child === 'object') nodes.add(child);
    if (!isData(node) || typeof node.$ref !== 'string') continue;
    const [file, pointer = ''] = node.$ref.split(/#(.*)/s);
    const target = file ? (URL.parse(file, address)?.href ?? file) : address;
    node.$ref = `${target}#${pointer}`;
    targets.add(target);
  }
  return targets;
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export class Documents {
  readonly root: Data;
  readonly #byAddress: Map<string, unknown>;

  private constructor(root: Data, byAddress: Map<string, unknown>) {
    this.root = root;
    this.#byAddress = byAddress;
  }

  static async load({ description, allowLocalRefs, guard }: MockJob): Promise<Documents> {
    const { text, location } = description;
    const fetch = guardedFetch(process.env, { guard });
    const root = dataOf(await parse(text));
    const byAddress = new Map<string, unknown>([[location ?? NOWHERE, root]]);
    for (const [address, document] of byAddress) {
      const mayReadFiles = allowLocalRefs && address.startsWith('file:');
      for (const target of anchorRefs(document, address)) {
        const isAllowed = /^https?:/.test(target) || (mayReadFiles && target.startsWith('file:'));
        if (!isAllowed || byAddress.has(target) || byAddress.size > MAX_DOCUMENTS) continue;
        // The operations that need a missing document say so.
        const bytes = await download(new URL(target), fetch).catch(() => undefined);
        byAddress.set(target, bytes && (await parse(decodeText(bytes) ?? '')));
      }
    }
    return new Documents(root, byAddress);
  }

  at(ref: string): unknown {
    const [address = '', pointer = ''] = ref.split(/#(.*)/s);
    let node = this.#byAddress.get(address);
    for (const step of pointer.split('/').slice(1)) {
      const key = percentDecoded(step).replaceAll('~1', '/').replaceAll('~0', '~');
      node = Object.hasOwn(Object(node), key) ? (node as Data)[key] : undefined;
    }
    return node;
  }

  follow(given: unknown): Data {
    let node = dataOf(given);
    for (let hops = 0; typeof node.$ref === 'string'; hops++) {
      const { $ref, ...siblings } = node;
      const target = this.at($ref);
      if (!isData(target) || hops > MAX_HOPS)
        throw new Untestable(`The $ref ${$ref.replace(/.*#/s, '#')} leads nowhere.`);
      node = { ...target, ...siblings };
    }
    return node;
  }
}
