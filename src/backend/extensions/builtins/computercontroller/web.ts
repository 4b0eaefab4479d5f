import { isUtf8 } from 'node:buffer';
import * as z from 'zod';
import { messageOf } from '../../../base/errors.ts';
import type { Fetch } from '../../../base/network/fetch.ts';
import { plural } from '../../../base/plural.ts';
import { proseOf } from '../../project/prose.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { BuiltInTool } from '../built-in.ts';
import { readApart } from '../reader/reader.ts';
import { keep } from './cache.ts';

const MAX_MB = 20;
const MAX_SECONDS = 60;
const TEXT_TYPE = /^text\/|json|xml|javascript|yaml/;
const CHARSET = /charset\s*=\s*["']?([\w-]+)/i;

interface Page {
  url: URL;
  type: string;
  bytes: Buffer;
}

async function download(fetch: Fetch, address: string, signal: AbortSignal): Promise<Page> {
  const timeout = AbortSignal.timeout(MAX_SECONDS * 1000);
  try {
    const headers = { accept: 'text/html,*/*;q=0.8' };
    const response = await fetch(address, { headers, signal: AbortSignal.any([signal, timeout]) });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`it answered with the status ${response.status}`);
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > MAX_MB * 2 ** 20) throw new Error(`it is larger than ${MAX_MB} MB`);
      chunks.push(chunk);
    }
    const type = response.headers.get('content-type')?.toLowerCase() ?? '';
    return { url: new URL(response.url), type, bytes: Buffer.concat(chunks) };
  } catch (cause) {
    const why = timeout.aborted ? `it took over ${MAX_SECONDS} s` : messageOf(cause);
    throw new Error(`${address} could not be fetched: ${why || 'no connection'}.`, { cause });
  }
}

/** A declared code page counts only for bytes that are no UTF-8, since servers declare it wrongly. */
function decode({ type, bytes }: Page): string {
  const declared = CHARSET.exec(`${type} ${bytes.toString('latin1', 0, 2048)}`)?.[1];
  if (!declared || /^utf/i.test(declared) || isUtf8(bytes)) return proseOf(bytes);
  try {
    return new TextDecoder(declared).decode(bytes);
  } catch {
    return proseOf(bytes);
  }
}

export function webScrape(fetch: Fetch): BuiltInTool {
  const schema = z.object({
    url: z.url({ protocol: /^https?$/, error: 'it must be an http or https address' }),
    save_as: z.enum(['text', 'json', 'binary']).optional().describe('binary only saves the file.'),
  });
  return defineTool(schema, {
    name: 'web_scrape',
    title: 'Fetch a page',
    description: 'Gives a web page as text, without running its scripts. It is saved in the cache.',
    // An address can carry data out, so this is no mere read.
    annotations: { readOnlyHint: false, destructiveHint: false, openWorldHint: true },
    async run({ url: address, save_as }, run) {
      const page = await download(fetch, address, run.signal);
      const { url, type, bytes } = page;
      const name = `${url.hostname}${url.pathname}`.replace(/\/$/, '');
      if (
        save_as === 'binary' ||
        !(type ? TEXT_TYPE.test(type) && !type.includes('openxml') : isUtf8(bytes))
      ) {
        const path = await keep(name, bytes, run);
        return textResult(
          `Saved ${plural(bytes.length, 'byte')} (${type || 'no type'}) as ${path}`,
        );
      }
      const source = decode(page);
      const isHtml = type.includes('html') || /^\s*<(!doctype html|html)/i.test(source);
      const text = isHtml ? await readApart('html', { html: source, url: url.href }, run) : source;
      const path = await keep(isHtml ? `${name}.txt` : name, text, run);
      return textResult(`${text || '[It has no text.]'}\n\n[From ${url.href}, saved as ${path}]`);
    },
  });
}
