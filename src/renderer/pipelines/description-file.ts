import { MAX_ASSET_BYTES } from '../../contracts/asset.ts';
import { decodeText } from '../../contracts/encoding.ts';
import { formatBytes } from '../lib/format.ts';

const TITLE_WITHIN = 200_000;
const LONGEST_NAME = 200;
/** The title under `info`, in YAML and in JSON. A Postman collection calls it `name`. */
const TITLES = [
  /^info:[^\n]*\n(?:[ \t\r]*\n)*(?=([ \t]+))(?:(?:\1[^\n]*|\r?)\n)*?\1title:[ \t]*["']?(?<title>[^\s"'>|][^\r\n"']*)/m,
  /"info"\s*:\s*\{[^]{0,20000}?"title"\s*:\s*"(?<title>[^"\\]+)"/,
  /"info"\s*:\s*\{[^{}]*?"name"\s*:\s*"(?<title>[^"\\]+)"/,
];

/** Whether the backend takes this for the description itself, and not for a path or a URL. */
export function isDescriptionText(spec: string): boolean {
  return /[\n{]|^[[<]/.test(spec.trim());
}

export async function readDescription(file: File): Promise<string> {
  if (file.size > MAX_ASSET_BYTES) {
    throw new Error(`${file.name} is larger than ${formatBytes(MAX_ASSET_BYTES)}.`);
  }
  const bytes = await file.arrayBuffer().catch((cause: unknown) => {
    throw new Error(`${file.name} cannot be read. Is it a folder?`, { cause });
  });
  const text = decodeText(new Uint8Array(bytes));
  if (text === null) throw new Error(`${file.name} is not text in UTF-8 or UTF-16.`);
  if (!isDescriptionText(text)) throw new Error(`${file.name} holds no description of an API.`);
  return text;
}

function guessName(spec: string, fileName: string | undefined): string | undefined {
  const start = spec.slice(0, TITLE_WITHIN).trim();
  const title = TITLES.map((pattern) => pattern.exec(start)?.groups?.title).find(Boolean);
  if (title) return title;
  if (!fileName && isDescriptionText(start)) return undefined;
  if (!fileName && /^https?:/i.test(start)) return URL.parse(start)?.hostname;
  return (fileName ?? start.split(/[\\/]/).at(-1))?.replace(/\.\w+$/, '');
}

/** A name for a pipeline that was given none. */
export function nameFor(spec: string, fileName?: string): string {
  return guessName(spec, fileName)?.trim().slice(0, LONGEST_NAME) || 'New API';
}
