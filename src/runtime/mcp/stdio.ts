// MCP on stdio, in both protocol eras. Loading the SDK would take several times as long as the
// rest of a start and half as much memory again, so it serves only HTTP.
import { INVALID_PARAMS, messageOf, ProtocolError } from '../errors.ts';
import { isObject, type JsonObject, own, parseExact } from '../json.ts';
import { log } from '../log.ts';
import { redact } from '../secrets.ts';
import type { Exchange, Service } from './service.ts';

/** Revisions that open with `initialize`, newest first. */
const SESSION_VERSIONS = ['2025-11-25', '2025-06-18', '2025-03-26', '2024-11-05'];
/** Revisions in which each request names its version. */
const STATELESS_VERSIONS = ['2026-07-28'];
const META = 'io.modelcontextprotocol/';
const PARSE_ERROR = -32_700;
const INVALID_REQUEST = -32_600;
const METHOD_NOT_FOUND = -32_601;
const INTERNAL_ERROR = -32_603;
const UNSUPPORTED_VERSION = -32_022;

function write(message: unknown): void {
  // JSON allows these two separators in a string, but some line readers split at them.
  const line = JSON.stringify(message)
    .replaceAll('\u2028', '\\u2028')
    .replaceAll('\u2029', '\\u2029');
  process.stdout.write(`${line}\n`);
}

function notify(method: string, params: JsonObject): void {
  write({ jsonrpc: '2.0', method, params });
}

function errorReply(id: unknown, error: unknown): JsonObject {
  if (!(error instanceof ProtocolError)) log('error', 'failed', { message: messageOf(error) });
  const { code = INTERNAL_ERROR, data } = error instanceof ProtocolError ? error : {};
  return { jsonrpc: '2.0', id, error: { code, message: redact(messageOf(error)), data } };
}

class Connection {
  readonly #service: Service;
  readonly #running = new Map<unknown, AbortController>();

  constructor(service: Service) {
    this.#service = service;
  }

  async receive(line: string): Promise<void> {
    let parsed: unknown;
    try {
      parsed = parseExact(line);
    } catch {
      return write(errorReply(null, new ProtocolError(PARSE_ERROR, 'The line is not JSON.')));
    }
    // Revision 2025-03-26 allows batches.
    const replies = await Promise.all([parsed].flat().map((message) => this.#reply(message)));
    const given = replies.filter(Boolean);
    if (given.length > 0) write(Array.isArray(parsed) ? given : given[0]);
  }

  async #reply(message: unknown): Promise<JsonObject | undefined> {
    const fields = isObject(message) ? message : {};
    const { id, method } = fields;
    if ('result' in fields || 'error' in fields) return undefined;
    if (typeof method !== 'string') {
      return errorReply(id ?? null, new ProtocolError(INVALID_REQUEST, 'The method is missing.'));
    }
    const params = isObject(fields.params) ? fields.params : {};
    if (id === undefined) {
      if (method === 'notifications/cancelled') this.#running.get(params.requestId)?.abort();
      return undefined;
    }
    const controller = new AbortController();
    this.#running.set(id, controller);
    const reply = await this.#answer(id, method, params, {
      signal: controller.signal,
      notify,
    }).then(
      (result) => result && { jsonrpc: '2.0', id, result },
      (error: unknown) => errorReply(id, error),
    );
    this.#running.delete(id);
    return controller.signal.aborted ? undefined : reply;
  }

  async #answer(
    id: unknown,
    method: string,
    params: JsonObject,
    exchange: Exchange,
  ): Promise<JsonObject | undefined> {
    const { info, capabilities, instructions } = this.#service;
    const meta = isObject(params._meta) ? params._meta : {};
    const requested = meta[`${META}protocolVersion`];
    if (method === 'initialize') {
      const protocolVersion =
        SESSION_VERSIONS.find((each) => each === params.protocolVersion) ?? SESSION_VERSIONS[0];
      return { protocolVersion, capabilities, serverInfo: info, instructions };
    }
    if (requested === undefined) {
      return method === 'ping' ? {} : this.#handle(method, params, exchange);
    }

    if (!STATELESS_VERSIONS.includes(String(requested))) {
      const data = { supported: STATELESS_VERSIONS, requested };
      throw new ProtocolError(UNSUPPORTED_VERSION, 'Unsupported protocol version.', data);
    }
    if (!isObject(meta[`${META}clientCapabilities`])) {
      throw new ProtocolError(INVALID_PARAMS, `_meta lacks ${META}clientCapabilities.`);
    }
    if (method === 'subscriptions/listen') {
      // Nothing here ever changes, so the subscription stays open and silent.
      const _meta = { [`${META}subscriptionId`]: id };
      notify('notifications/subscriptions/acknowledged', { notifications: {}, _meta });
      return undefined;
    }
    const result: JsonObject =
      method === 'server/discover'
        ? { supportedVersions: STATELESS_VERSIONS, capabilities, instructions }
        : await this.#handle(method, params, exchange);
    return {
      ...result,
      ...(!/^(tools\/call|prompts\/get)$/.test(method) && { ttlMs: 0, cacheScope: 'private' }),
      resultType: 'complete',
      _meta: { ...(result._meta as JsonObject | undefined), [`${META}serverInfo`]: info },
    };
  }

  #handle(method: string, params: JsonObject, exchange: Exchange): Promise<JsonObject> {
    const handler = own(this.#service.handlers, method);
    if (!handler) throw new ProtocolError(METHOD_NOT_FOUND, `Method not found: ${method}`);
    return handler(params, exchange);
  }
}

/** The process ends by itself once stdin has closed and the last call is answered. */
export function serveStdio(service: Service): void {
  const connection = new Connection(service);
  let unfinished = '';
  const take = (line: string): void => void (line.trim() && connection.receive(line));
  process.stdout.on('error', () => process.exit());
  process.stdin.setEncoding('utf8');
  process.stdin.on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    lines.forEach(take);
  });
  process.stdin.on('end', () => take(unfinished));
}
