import type { Page, Pagination } from '../../../contracts/common.ts';
import { ERROR_STATUS } from '../../../contracts/errors.ts';
import type { ApiError } from '../../../contracts/errors.ts';
import type { Route } from '../../../contracts/routes/route.ts';
import { asAppError } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import type { Exchange } from './context.ts';
import type { Download } from './handlers.ts';

/** RFC 8187, under which no character of a name can end the header. */
function encodeFileName(name: string): string {
  return encodeURIComponent(name.toWellFormed()).replaceAll(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
}

/** For clients that know no `filename*`. */
function plainFileName(name: string): string {
  return name.replaceAll(/[^\w .()+@-]/gu, '_');
}

/** A list that is not paged is its own only page. */
function onePage({ length: total }: unknown[]): Pagination {
  const totalPages = Math.min(1, total);
  return { page: 1, limit: Math.max(1, total), total, totalPages, hasNext: false, hasPrev: false };
}

function download(exchange: Exchange, { name, mediaType, content }: Download): Response {
  return exchange.body(Buffer.from(content), 200, {
    'Content-Type': mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType,
    'Content-Disposition': `attachment; filename="${plainFileName(name)}"; filename*=UTF-8''${encodeFileName(name)}`,
    'Content-Security-Policy': "default-src 'none'; sandbox",
  });
}

export function successReply(exchange: Exchange, route: Route, result: unknown): Response {
  if (route.download) return download(exchange, result as Download);
  const meta = {
    requestId: exchange.get('requestId'),
    timestamp: new Date().toISOString(),
    rateLimit: exchange.get('rateLimit'),
  };
  if (route.page) {
    const { items, pagination } = result as Page<unknown>;
    return exchange.json({ ok: true, data: items, meta: { ...meta, pagination } });
  }
  if (!route.data) return exchange.body(null, 204);
  const pagination = Array.isArray(result) ? onePage(result) : undefined;
  return exchange.json(
    { ok: true, data: result, meta: { ...meta, pagination } },
    route.status ?? 200,
  );
}

export function errorReply(error: unknown, exchange: Exchange): Response {
  const requestId = exchange.get('requestId');
  const wasAbandoned = exchange.req.raw.signal.aborted;
  if (wasAbandoned) return exchange.body(null, 400);
  const { code, message, field, details } = asAppError(error, { requestId });
  if (details?.retryAfterSeconds)
    exchange.header('Retry-After', JSON.stringify(details.retryAfterSeconds));
  if (code === 'UNAUTHORIZED')
    exchange.header('WWW-Authenticate', exchange.get('challenge') ?? 'Bearer');
  const body: ApiError = {
    ok: false,
    error: { code, message: redact(message), field, details, requestId },
  };
  return exchange.json(body, ERROR_STATUS[code]);
}
