import { STATUS_CODES } from 'node:http';
import type { HttpResponse } from '../client/wire.ts';
import { Refusal } from '../errors.ts';
import { isJsonType, isObject, type JsonObject, own, parseExact, stringifyExact } from '../json.ts';
import { holdsSecret, redact, redactValue } from '../secrets.ts';
import { shorten } from '../text.ts';
import type { GraphqlCall, Operation } from '../types.ts';

/** One call's worth of a list: its arguments, and the address that the API gave for it. */
export interface Page {
  args: JsonObject;
  url?: string;
}

/** What a call gave, free of credentials. */
export interface Outcome {
  /** Parsed JSON, or text. */
  value?: unknown;
  binary?: { mimeType: string; bytes: Buffer };
  next?: Page;
  notes?: string[];
}

const ERROR_LENGTH = 2000;
const MEDIA = /^(image\/(?!svg)|audio\/|video\/|application\/(pdf|zip|gzip))/;
const TEXT = /^text\/|json|xml|yaml|javascript|urlencoded/;

function textOf(bytes: Buffer, contentType: string): string | undefined {
  if (MEDIA.test(contentType)) return undefined;
  const charset = /charset="?([\w-]+)/.exec(contentType)?.[1] ?? 'utf-8';
  const isText = TEXT.test(contentType);
  try {
    const text = new TextDecoder(charset, { fatal: !isText }).decode(bytes);
    return isText || !text.includes('\0') ? text : undefined;
  } catch {
    return isText ? bytes.toString() : undefined;
  }
}

function contentOf({ body, headers }: HttpResponse): Outcome {
  if (body.length === 0) return {};
  const contentType = (headers['content-type'] ?? '').toLowerCase();
  const text = textOf(body, contentType);
  if (text === undefined) {
    if (holdsSecret(body))
      return { notes: ['The response holds a credential, so it is not shown.'] };
    const mimeType = contentType.split(';')[0]?.trim() || 'application/octet-stream';
    return { binary: { mimeType, bytes: body } };
  }
  if (isJsonType(contentType) || /^\s*[[{]/.test(text)) {
    try {
      return { value: redactValue(parseExact(text)) };
    } catch {
      // What claims to be JSON and is not is still worth reading.
    }
  }
  return { value: redact(text) };
}

function errorText(value: unknown): string {
  if (typeof value !== 'string') return value === undefined ? '' : stringifyExact(value);
  if (!/^\s*<(!doctype|html)/i.test(value)) return value;
  const page = value.slice(0, 100_000).replace(/<(script|style)\b.*?<\/\1>|<[^<>]*>/gis, ' ');
  return page.replace(/\s+/g, ' ').trim();
}

/** GraphQL reports errors with status 200, and may give data beside them. */
function unwrap({ field }: GraphqlCall, value: unknown): Outcome {
  const { data, errors } = isObject(value) ? value : { data: undefined, errors: [value] };
  const result = isObject(data) ? (own(data, field) ?? null) : null;
  if (!Array.isArray(errors) || errors.length === 0) return { value: result };
  const said = shorten(stringifyExact(errors), ERROR_LENGTH);
  if (result === null) throw new Refusal(`HTTP 200, with GraphQL errors: ${said}`);
  return { value: result, notes: [`Part of the result failed: ${said}`] };
}

/** Throws a refusal with the status and the API's message, unless the call succeeded. */
export function decodeResponse(operation: Operation, response: HttpResponse): Outcome {
  const { status, headers, advice } = response;
  const heading = `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
  const content = contentOf(response);
  if (status >= 300 && status !== 304) {
    const said = shorten(errorText(content.value), ERROR_LENGTH);
    throw new Refusal([said ? `${heading}: ${said}` : heading, advice].filter(Boolean).join('\n'));
  }
  if (operation.graphql) return unwrap(operation.graphql, content.value);
  if (
    operation.method === 'HEAD' ||
    (operation.method === 'OPTIONS' && content.value === undefined)
  ) {
    const { 'set-cookie': _cookies, ...shown } = headers;
    return { value: redactValue({ status, headers: shown }) };
  }
  if (response.body.length > 0) return content;
  const location = headers.location ? ` Location: ${redact(headers.location)}` : '';
  return { notes: [`Done (${heading}).${location}`] };
}
