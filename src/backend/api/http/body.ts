import type { IncomingMessage } from 'node:http';
import { AppError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { decodeText } from '../../base/text.ts';

function tooLarge(maxBytes: number): AppError {
  const size = maxBytes >= 2 ** 20 ? `${maxBytes / 2 ** 20} MB` : `${maxBytes / 2 ** 10} KB`;
  return new AppError('BAD_REQUEST', `The body is larger than ${size}.`);
}

export async function readBytes(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
  const chunks: Buffer[] = [];
  let size = 0;
  // The connection must outlive a refusal, to carry it.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += (chunk as Buffer).length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk as Buffer);
  }
  return Buffer.concat(chunks);
}

/** No body reads as an empty object. */
export function parseJsonBody(bytes: Buffer): unknown {
  const text = decodeText(bytes);
  if (text === null) throw new AppError('BAD_REQUEST', 'The body is not UTF-8 text.');
  return parseJson('The body', text.trim() || '{}');
}

export async function parseForm(bytes: Buffer, type = ''): Promise<object> {
  try {
    const form = await new Response(bytes as Uint8Array<ArrayBuffer>, {
      headers: { 'content-type': type },
    }).formData();
    return Object.fromEntries(form);
  } catch (cause) {
    throw new AppError('BAD_REQUEST', 'The body must be multipart/form-data.', { cause });
  }
}
