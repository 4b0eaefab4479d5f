import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { serveStatic } from '@hono/node-server/serve-static';
import { windowPolicy } from '../../../contracts/window-policy.ts';
import { productRoot } from '../../base/product.ts';
import type { App } from './context.ts';

/** The window, for a browser. It holds nothing private, so it needs no credential. */
export function serveWindow(app: App, relaySource?: string): void {
  const policy = windowPolicy("'self'", relaySource);
  const root = join(productRoot(), 'dist', 'renderer');
  if (!existsSync(root)) {
    app.get('/', (exchange) => exchange.text('The window is not built. Run: npm run build', 503));
    return;
  }
  app.get(
    '/*',
    (exchange, next) => {
      const isNamedByContent = exchange.req.path.startsWith('/assets/');
      exchange.header(
        'Cache-Control',
        isNamedByContent ? 'max-age=31536000, immutable' : 'no-cache',
      );
      exchange.header('Content-Security-Policy', policy);
      return next();
    },
    serveStatic({ root }),
  );
}
