import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol } from 'electron';
import { windowPolicy } from '../../contracts/window-policy.ts';
import { BACKEND_HOST } from '../backend/child.ts';
import { RENDERER_FOLDER } from '../paths.ts';
import { WINDOW_PAGE } from '../security/addresses.ts';

const PAGE = new URL(WINDOW_PAGE);
const SCHEME = PAGE.protocol.slice(0, -1);
// The port changes with each run of the backend. The pin leaves only ours within reach.
const POLICY = windowPolicy(`https://${BACKEND_HOST}:* wss://${BACKEND_HOST}:*`);
/** Plain names alone, so that no path leaves the folder. */
const FILE_PATH = /^(\/[\w-][\w.-]*)+$/;

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

async function answer(request: Request): Promise<Response> {
  const { host, pathname } = new URL(request.url);
  const path = pathname === '/' ? '/index.html' : pathname;
  const headers = { 'Content-Security-Policy': POLICY, 'X-Content-Type-Options': 'nosniff' };
  const missing = (): Response =>
    new Response(`The window has no file ${path}.`, { status: 404, headers });
  if (host !== PAGE.host || !FILE_PATH.test(path)) return missing();
  const type = MEDIA_TYPES[extname(path)] ?? 'application/octet-stream';
  return readFile(join(RENDERER_FOLDER, path)).then(
    (content) => new Response(content, { headers: { ...headers, 'Content-Type': type } }),
    missing,
  );
}

/** Must run before Electron is ready. */
export function registerScheme(): void {
  const privileges = { standard: true, secure: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

export function serveRenderer(): void {
  protocol.handle(SCHEME, answer);
}
