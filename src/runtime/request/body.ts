import { randomUUID } from 'node:crypto';
import { Refusal } from '../errors.ts';
import { isJsonType, isObject, type JsonObject, own, stringifyExact } from '../json.ts';
import type { Body, Encoding } from '../types.ts';
import { readUpload, type Upload } from './files.ts';
import { asText, formPairs, percentEncode } from './styles.ts';

interface Encoded {
  contentType: string;
  bytes: Buffer;
}

interface Part extends Partial<Upload> {
  name: string;
  bytes: Buffer;
}

const BINARY = 'application/octet-stream';

const hasStyle = ({ style, explode }: Encoding): boolean =>
  style !== undefined || explode !== undefined;

/** A description may give a list or a range of types, but a request names one. */
function oneType(declared: string | undefined, actual: string | undefined): string {
  const choices = (declared ?? '').split(',').map((each) => each.trim());
  if (actual && choices.includes(actual)) return actual;
  return choices.find((each) => each && !each.includes('*')) ?? actual ?? BINARY;
}

function fieldsOf(value: unknown): [string, unknown][] {
  if (!isObject(value)) throw new Refusal("body must be an object of the form's fields.");
  return Object.entries(value).filter(([, each]) => each !== null);
}

function encodeForm(body: Body, value: unknown): string {
  const pairs = fieldsOf(value).flatMap(([name, each]) => {
    const { contentType, ...encoding } = own(body.encoding, name) ?? {};
    // With no style, a field follows its media type, which for an object is JSON.
    const type = contentType ?? (isObject(each) ? 'application/json' : undefined);
    return formPairs(
      name,
      each,
      hasStyle(encoding) ? encoding : { ...encoding, contentType: type },
      percentEncode,
    );
  });
  return pairs.map((pair) => pair.join('=')).join('&');
}

async function partsOf(
  body: Body,
  name: string,
  value: unknown,
  folders: string[],
): Promise<Part[]> {
  const encoding = own(body.encoding, name) ?? {};
  const schema = own(body.schema.properties, name);
  const isInline = (each: unknown): boolean =>
    isObject(each) && 'base64' in each && 'filename' in each;
  if ((schema?.items ?? schema)?.format === 'file' || [value].flat().some(isInline)) {
    const uploads = await Promise.all([value].flat().map((each) => readUpload(each, folders)));
    return uploads.map((upload) => ({
      ...upload,
      name,
      contentType: oneType(encoding.contentType, upload.contentType),
    }));
  }
  if (hasStyle(encoding)) {
    const pairs = formPairs(name, value, { ...encoding, contentType: undefined }, String);
    return pairs.map(([key, text]) => ({ name: key, bytes: Buffer.from(text) }));
  }
  const declared = encoding.contentType && oneType(encoding.contentType, 'text/plain');
  const isJson = isJsonType(declared ?? '');
  return (isJson ? [value] : [value].flat()).map((each) => ({
    name,
    contentType:
      declared ?? (isObject(each) || Array.isArray(each) ? 'application/json' : undefined),
    bytes: Buffer.from(isJson ? stringifyExact(each) : asText(each)),
  }));
}

async function encodeMultipart(body: Body, value: unknown, folders: string[]): Promise<Encoded> {
  const boundary = `part-${randomUUID()}`;
  const quoted = (text: string): string => `"${text.replace(/["\r\n\\]/g, percentEncode)}"`;
  const parts = await Promise.all(
    fieldsOf(value).map(([name, each]) => partsOf(body, name, each, folders)),
  );
  const chunks = parts.flat().flatMap(({ name, filename, contentType, bytes }) => {
    const file = filename === undefined ? '' : `; filename=${quoted(filename)}`;
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name=${quoted(name)}${file}`,
      ...(contentType ? [`Content-Type: ${contentType}`] : []),
    ];
    return [Buffer.from(`${head.join('\r\n')}\r\n\r\n`), bytes, Buffer.from('\r\n')];
  });
  return {
    contentType: `${body.contentType.split(';')[0]}; boundary=${boundary}`,
    bytes: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
  };
}

function encodeText(body: Body, value: unknown): string {
  const { contentType } = body;
  if (isJsonType(contentType)) return stringifyExact(value);
  if (/x-www-form-urlencoded/i.test(contentType) && typeof value !== 'string') {
    return encodeForm(body, value);
  }
  if (/(nd-?json|jsonl)/i.test(contentType) && Array.isArray(value)) {
    return value.map((line: JsonObject) => `${stringifyExact(line)}\n`).join('');
  }
  return asText(value);
}

export async function encodeBody(body: Body, value: unknown, folders: string[]): Promise<Encoded> {
  if (body.schema.format === 'file') {
    const { contentType, bytes } = await readUpload(value, folders);
    return { contentType: oneType(body.contentType, contentType), bytes };
  }
  if (/^multipart\//i.test(body.contentType)) return encodeMultipart(body, value, folders);
  return { contentType: body.contentType, bytes: Buffer.from(encodeText(body, value)) };
}
