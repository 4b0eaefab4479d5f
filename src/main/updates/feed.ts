import isNewer from 'semver/functions/gt.js';
import validVersion from 'semver/functions/valid.js';
import * as z from 'zod';

const LONGEST_FEED = 1024 * 1024;
const ANSWER_WITHIN_MS = 15_000;

/** Anyone on the way could swap what comes over plain HTTP. */
const SafeUrl = z.url().refine((text) => {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url?.protocol === 'https:' || (url?.protocol === 'http:' && url.hostname === '127.0.0.1');
}, 'An update must come over HTTPS.');

const Version = z.string().refine((text) => validVersion(text) !== null, 'Not a version.');
const Release = z.object({ version: Version, url: SafeUrl, notes: z.string().default('') });
export type Release = z.infer<typeof Release>;

/** Squirrel.Mac's static feed, which we read on every platform. */
const Feed = z.object({
  currentRelease: Version,
  releases: z.array(z.object({ version: z.string(), updateTo: z.unknown() })),
});

function parse<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new Error(`The update feed is not usable.\n${z.prettifyError(parsed.error)}`);
}

export function platformFolder(feed: string): string {
  return `${parse(SafeUrl, feed).replace(/\/+$/, '')}/${process.platform}/${process.arch}`;
}

async function readFeed(url: string, get: typeof fetch): Promise<unknown> {
  const response = await get(url, { signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
  if (!response.ok || !response.body) throw new Error(`${url} answered ${response.status}.`);
  if (response.url) parse(SafeUrl, response.url);
  let text = '';
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (text.length <= LONGEST_FEED) continue;
    await reader.cancel();
    throw new Error('The update feed is larger than 1 MB.');
  }
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${url} is not JSON.`);
  }
}

export async function newerRelease(
  folder: string,
  running: string,
  get: typeof fetch,
): Promise<Release | undefined> {
  const { currentRelease, releases } = parse(Feed, await readFeed(`${folder}/RELEASES.json`, get));
  if (!isNewer(currentRelease, running)) return undefined;
  return parse(Release, releases.find(({ version }) => version === currentRelease)?.updateTo);
}
