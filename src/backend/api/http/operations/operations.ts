// What a load balancer, a scraper and a log collector ask of one node.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Next } from 'hono';
import { matchedRoutes } from 'hono/route';
import { Emitter } from '../../../base/emitter.ts';
import { log } from '../../../base/log.ts';
import type { Config } from '../../../config/config.ts';
import { requireScope } from '../../../identity/access.ts';
import { readMeta } from '../../../store/meta.ts';
import type { Store } from '../../../store/store.ts';
import type { App, Exchange } from '../context.ts';
import type { Door } from '../door.ts';
import type { Metrics, Served } from './metrics.ts';

const PROBES = ['/healthz', '/readyz', '/health', '/status'];
const DATABASE_PATIENCE_MS = 2000;
/** How long a balancer that watches `/readyz` gets to notice a drain. */
const NOTICE_MS = 5000;

export class Operations {
  readonly #store: Store;
  readonly #served = new Emitter<Served>();
  readonly #unfinished = new Set<Promise<unknown>>();
  #metrics: Promise<Metrics> | undefined;
  #isWatched = false;
  #isDraining = false;

  constructor(store: Store, { env }: Config) {
    this.#store = store;
    const asked = env.GOOSEFACTORY_LOG_REQUESTS;
    if (asked ? asked !== '0' : store.team)
      this.#served.on((served) => log.info('Served a request', { ...served }));
  }

  /** Before every other handler. */
  async observe(exchange: Exchange, next: Next): Promise<void> {
    const began = performance.now();
    const { method, path } = exchange.req;
    const handled = next();
    // A GET's body may be a stream with no end. Any other reply is waited for to its last byte.
    const { outgoing } = exchange.env;
    const finished = method === 'GET' ? handled : new Promise((end) => outgoing.on('close', end));
    this.#unfinished.add(finished);
    const forget = (): boolean => this.#unfinished.delete(finished);
    void finished.then(forget, forget);
    await handled;
    if (this.#isDraining) outgoing.shouldKeepAlive = false;
    if (this.#served.size === 0 || PROBES.includes(path)) return;
    this.#served.emit({
      requestId: exchange.get('requestId'),
      method,
      // The pattern, since a path or a query can hold a token.
      route: matchedRoutes(exchange).find((route) => !route.path.endsWith('*'))?.path ?? '/*',
      status: exchange.res.status,
      ms: Math.round(performance.now() - began),
    });
  }

  route(app: App, door: Door): void {
    app.on('GET', ['/healthz', '/health', '/status'], (exchange) => exchange.text('ok'));
    app.get('/readyz', async (exchange) => {
      this.#isWatched = true;
      const fault = await this.#whyNotReady();
      return fault ? exchange.text(fault, 503) : exchange.text('ok');
    });
    app.get('/metrics', async (exchange) => {
      requireScope(await door.admit(exchange), 'pipelines:read');
      // A node that nobody scrapes counts nothing.
      this.#metrics ??= import('./metrics.ts').then(({ startMetrics }) =>
        startMetrics(this.#store, this.#served),
      );
      const metrics = await this.#metrics;
      return exchange.body(await metrics.metrics(), 200, { 'Content-Type': metrics.contentType });
    });
  }

  /** Says that this node is not ready, and waits for the requests that it has. */
  async drain(deadline: AbortSignal): Promise<void> {
    this.#isDraining = true;
    if (this.#isWatched) await sleep(NOTICE_MS, null, { signal: deadline }).catch(() => {});
    while (this.#unfinished.size > 0 && !deadline.aborted) {
      await Promise.allSettled(this.#unfinished);
    }
  }

  async #whyNotReady(): Promise<string | undefined> {
    if (this.#isDraining) return 'draining';
    const away = 'the database does not answer';
    const answered = readMeta(this.#store.db, 'formatVersion').then(
      () => undefined,
      () => away,
    );
    return Promise.race([answered, sleep(DATABASE_PATIENCE_MS, away, { ref: false })]);
  }
}
