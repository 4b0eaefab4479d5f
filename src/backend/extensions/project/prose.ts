// Text that people write by hand, read the same however their editor saved it.
import { open, stat } from 'node:fs/promises';
import { hasCode } from '../../base/errors.ts';
import { decodeText, encodingOf } from '../../base/text.ts';

export const MAX_PROSE_BYTES: number = 2 ** 20;

function decodeLoosely(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const loose = new TextDecoder(encoding).decode(bytes);
  // One sound multi-byte character shows that the rest is damage, and no code page.
  const isCodePage = encoding === 'utf-8' && !/[^\p{ASCII}\uFFFD]/u.test(loose);
  return isCodePage ? new TextDecoder('windows-1252').decode(bytes) : loose;
}

/** With plain line ends, and without the marks and padding that editors leave. */
export function proseOf(bytes: Uint8Array): string {
  return (
    (decodeText(bytes) ?? decodeLoosely(bytes))
      .replaceAll(/\r*\n|\r/g, '\n')
      // oxlint-disable-next-line no-control-regex -- NUL pads a file, and Ctrl+Z ends one from DOS
      .replaceAll(/[\0\x1a\uFEFF]/g, '')
  );
}

/** Its first megabyte. Undefined if there is no regular file, since a pipe would never end. */
export async function readProse(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch((error: unknown) => {
    if (!['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].some((code) => hasCode(error, code))) {
      throw error;
    }
  });
  if (!stats?.isFile()) return undefined;
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(
    Buffer.alloc(Math.min(stats.size, MAX_PROSE_BYTES)),
  );
  return proseOf(buffer.subarray(0, bytesRead));
}
