import * as z from 'zod';
import { AppError } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { HttpError, WrongApiError } from './http.ts';
import { ContextOverflowError } from './model.ts';

const MAX_DETAIL_CHARS = 600;

const OVERFLOW = anyOf(
  /context_length_exceeded|request_too_large|model_context_window_exceeded/,
  /(prompt|input) (is )?too long/,
  /exceed\w* (the )?(model's )?(available |maximum )?context[ _](window|size|limit|length)/,
  /context (length|window|size)( has been| is)? exceed/,
  /maximum (context|prompt) length/,
  /(greater|longer) than the (model's )?(maximum model|context) length/,
  /input token count.{0,40}exceeds/,
  /reduce the length of the (messages|prompt)/,
  /too many (total text bytes|input tokens)|exceeded model token limit/,
  // More than a whole minute's allowance: waiting cannot help, and a shorter request can.
  /request too large for/,
);
const NO_CREDIT = anyOf(
  /insufficient[_ ](quota|credits?|balance|funds)|billing_(error|hard_limit|not_active)/,
  /credit balance is too low|reached your specified .{0,20}usage limits/,
  /RequestsPerDay|tokens per day/,
);
const BAD_KEY = /API_KEY_INVALID|API key (not valid|expired)|invalid_api_key|authentication_error/i;
const NO_FILES = anyOf(
  /\b(image|images|image_url|vision|multi-?modal|pdf)\b.{0,80}(support|allowed|invalid)/,
  /(support|process|unknown variant|invalid|not an?).{0,40}\b(image|images|image_url|vision|multi-?modal|pdf)\b/,
);
const BAD_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;
const BROKEN_STREAM =
  /^AI_(InvalidResponseData|JSONParse|EmptyResponseBody)|Incomplete .* event-stream frame/;
const UNREACHABLE = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$/;

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'i');
}

export interface Failure {
  kind:
    | 'overflow'
    | 'key'
    | 'credit'
    | 'rate'
    | 'server'
    | 'dropped'
    | 'unreachable'
    | 'certificate'
    | 'not_found'
    | 'wrong_api'
    | 'files'
    | 'refused';
  /** The provider's own words, without secrets. */
  detail: string;
  retryAfterMs?: number;
}

/** The shapes that errors have across providers, in a body or in a stream. */
const Reported = z.object({
  message: z.string().optional().catch(undefined),
  Message: z.string().optional().catch(undefined),
  detail: z.string().optional().catch(undefined),
  error: z.unknown().optional(),
  type: z.string().optional().catch(undefined),
  code: z.union([z.string(), z.number()]).optional().catch(undefined),
  statusCode: z.number().optional().catch(undefined),
});

function wordsOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  const { data } = Reported.safeParse(Array.isArray(value) ? value[0] : value);
  return data && (wordsOf(data.error) ?? data.message ?? data.Message ?? data.detail);
}

function wordsOfBody(body: string): string {
  try {
    return wordsOf(JSON.parse(body)) ?? body;
  } catch {
    return /<title>([^<]*)/i.exec(body)?.[1] ?? body;
  }
}

function retryAfterMs({ headers, body }: HttpError): number | undefined {
  const after = headers['retry-after'];
  const candidates = [
    Number(headers['retry-after-ms']),
    Number(after) * 1000,
    Date.parse(after ?? '') - Date.now(),
    Number(/"retryDelay":\s*"([\d.]+)s"/.exec(body)?.[1]) * 1000,
  ];
  return candidates.find((delay) => delay >= 0);
}

/** `text` is all that the provider said, codes included. */
function kindOf(status: number | undefined, text: string): Failure['kind'] {
  if (status === 413 || OVERFLOW.test(text)) return 'overflow';
  if (status === 402 || NO_CREDIT.test(text)) return 'credit';
  if (status === 401 || status === 403 || BAD_KEY.test(text)) return 'key';
  if (status === 429) return 'rate';
  if (NO_FILES.test(text)) return 'files';
  if (status === undefined) {
    if (/rate.?limit|throttl/i.test(text)) return 'rate';
    return /invalid_(request|prompt)|validation/i.test(text) ? 'refused' : 'server';
  }
  if (status === 404) return 'not_found';
  if (status < 400) return 'wrong_api';
  return status >= 500 || status === 408 || status === 424 ? 'server' : 'refused';
}

function classify(error: unknown): Failure {
  if (error instanceof HttpError) {
    const { status, headers, body } = error;
    const reportsError = status === 200 && /^\s*\{\s*"error"/.test(body);
    const words = headers.location ? `It redirects to ${headers.location}` : wordsOfBody(body);
    return {
      kind: kindOf(reportsError ? undefined : status, body.slice(0, 20_000)),
      detail: words.trim() ? `${words} (HTTP ${status})` : `HTTP ${status}`,
      retryAfterMs: retryAfterMs(error),
    };
  }
  if (error instanceof WrongApiError) return { kind: 'wrong_api', detail: error.message };
  if (!(error instanceof Error)) {
    const { data } = Reported.safeParse(error);
    const status = data?.statusCode ?? Number(data?.code);
    const detail = wordsOf(error) ?? JSON.stringify(error);
    const text = `${data?.type} ${data?.code} ${detail}`;
    return { kind: kindOf(status >= 400 && status < 600 ? status : undefined, text), detail };
  }
  const code = 'code' in error && typeof error.code === 'string' ? error.code : '';
  // The SDK wraps what the connection threw.
  if (!code && error.name === 'AI_APICallError' && error.cause) return classify(error.cause);
  const detail = error.message || code;
  if (BAD_CERTIFICATE.test(code)) return { kind: 'certificate', detail };
  if (UNREACHABLE.test(code)) return { kind: 'unreachable', detail };
  if (code === 'EPROTO') return { kind: 'wrong_api', detail: 'It does not speak HTTPS' };
  if (/^E(?!RR_)/.test(code) || code === 'ERR_STREAM_PREMATURE_CLOSE') {
    return { kind: 'dropped', detail };
  }
  if (code === 'ERR_PROXY_TUNNEL') return { kind: 'unreachable', detail };
  if (BROKEN_STREAM.test(`${error.name} ${error.message}`)) {
    return { kind: 'dropped', detail };
  }
  if (error.name === 'AI_APICallError') {
    // A failure that was the first event of a stream.
    const { statusCode, responseBody } = error as { statusCode?: number; responseBody?: string };
    const status = statusCode === 200 ? undefined : statusCode;
    return { kind: kindOf(status, `${responseBody} ${detail}`), detail };
  }
  return { kind: 'refused', detail };
}

export function failureOf(error: unknown): Failure {
  const failure = classify(error);
  return { ...failure, detail: shorten(oneLine(redact(failure.detail)), MAX_DETAIL_CHARS) };
}

export interface Subject {
  /** The provider's. */
  name: string;
  url: string;
  model?: string;
}

/** What happened, and what to do about it. */
export function explain({ kind }: Failure, { name, url, model }: Subject): [string, string] {
  const { origin } = new URL(url);
  const later = 'Try again later, or choose another model.';
  const explanations: Record<Failure['kind'], [string, string]> = {
    overflow: [`The request is too long for ${model ?? name}`, ''],
    key: [`${name} refused the credentials`, 'Check the key and what it may use in Settings.'],
    credit: [`The ${name} account is out of credit or quota`, 'Check its plan and billing.'],
    rate: [`${name} is limiting requests`, later],
    server: [`${name} had a fault`, later],
    dropped: [`The connection to ${name} broke off`, 'Check the network, then try again.'],
    unreachable: [
      `${name} cannot be reached at ${origin}`,
      'Check that it is running, the network, and its host in Settings.',
    ],
    certificate: [
      `The certificate of ${origin} is not trusted`,
      'If your network has its own authority, name its file in NODE_EXTRA_CA_CERTS.',
    ],
    not_found: [
      model ? `${name} did not find the model ${model}` : `${name} has no API at ${origin}`,
      `Check ${model ? 'the model and ' : ''}the host in Settings.`,
    ],
    wrong_api: [`${origin} did not answer as ${name} does`, 'Check the host in Settings.'],
    files: [`${model ?? name} cannot read an attached file`, 'Choose a model that can.'],
    refused: [`${name} refused the request`, ''],
  };
  return explanations[kind];
}

export function errorFor(failure: Failure, subject: Subject): Error {
  const [cause, fix] = explain(failure, subject);
  const message = `${cause}: ${failure.detail.replace(/\.$/, '')}. ${fix}`.trim();
  if (failure.kind === 'overflow') return new ContextOverflowError(message);
  // Never UNAUTHORIZED, which would tell a client that its own credential is at fault.
  return new AppError('SERVICE_UNAVAILABLE', message, { details: { kind: failure.kind } });
}
