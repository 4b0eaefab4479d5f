import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { Refusal } from '../errors.ts';
import { isObject, own } from '../json.ts';

export interface Upload {
  filename: string;
  contentType: string | undefined;
  bytes: Buffer;
}

const MAX_FILE_BYTES = 100 * 1024 * 1024;
const TYPES: Record<string, string> = {
  '.csv': 'text/csv',
  '.gif': 'image/gif',
  '.html': 'text/html',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.json': 'application/json',
  '.md': 'text/markdown',
  '.mp3': 'audio/mpeg',
  '.mp4': 'video/mp4',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
  '.wav': 'audio/wav',
  '.webp': 'image/webp',
  '.xml': 'application/xml',
  '.zip': 'application/zip',
};

function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** Links are resolved first, and the refusal is the same whether or not the file exists. */
async function readAllowed(path: string, folders: string[]): Promise<Buffer> {
  for (const folder of folders) {
    const [root, real] = await Promise.all(
      [folder, resolve(folder, path)].map((each) => realpath(each).catch(() => undefined)),
    );
    if (!root || !real || !isWithin(root, real)) continue;
    const stats = await stat(real);
    if (stats.isFile() && stats.size <= MAX_FILE_BYTES) return readFile(real);
    throw new Refusal(`${path} is not a plain file of at most 100 MB.`);
  }
  const allowed = folders.join(', ') || 'none are set';
  throw new Refusal(
    `That path is not a file in an allowed folder (API_FILE_FOLDERS: ${allowed}). Pass {"filename", "base64"} instead.`,
  );
}

function decodeBase64(text: string): Buffer {
  const bare = text.replace(/^data:[^,]*;base64,/, '').replace(/\s/g, '');
  if (/^[\w+/-]*={0,2}$/.test(bare)) return Buffer.from(bare, 'base64');
  throw new Refusal("A file's base64 holds characters that are not base64.");
}

export async function readUpload(value: unknown, folders: string[]): Promise<Upload> {
  const given = isObject(value) ? value : { path: value };
  const path = String(given.path ?? 'file');
  const filename = typeof given.filename === 'string' ? given.filename : basename(path);
  const bytes =
    typeof given.base64 === 'string'
      ? decodeBase64(given.base64)
      : await readAllowed(path, folders);
  const isTyped =
    typeof given.contentType === 'string' && /^[\w.+-]+\/[\w.+-]+$/.test(given.contentType);
  const contentType = isTyped
    ? String(given.contentType)
    : own(TYPES, extname(filename).toLowerCase());
  return { filename, contentType, bytes };
}
