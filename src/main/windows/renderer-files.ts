import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol } from 'electron';
import { windowPolicy } from '../../contracts/window-policy.ts';
import { BACKEND_HOST } from '../backend/child.ts';
import { RENDERER_FOLDER } from '../paths.ts';
import type { Place } from '../places.ts';
import { WINDOW_PAGE } from '../security/addresses.ts';

const PAGE = new URL(WINDOW_PAGE);
const SCHEME = PAGE.protocol.slice(0, -1);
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

function policyFor(server: string | null): string {
  // The port changes with each run of the backend. The pin leaves only ours within reach.
  if (!server) return windowPolicy(`https://${BACKEND_HOST}:* wss://${BACKEND_HOST}:*`);
  // A policy cannot name an IPv6 address.
  const host = new URL(server).host.replace(/^\[.*\]/, '*');
  // Only the server knows the domain of its apps.
  return windowPolicy(`https://${host} wss://${host}`, 'https: http://relay.localhost:*');
}

async function answer(request: Request, policy: string): Promise<Response> {
  const { host, pathname } = new URL(request.url);
  const path = pathname === '/' ? '/index.html' : pathname;
  const headers = { 'Content-Security-Policy': policy, 'X-Content-Type-Options': 'nosniff' };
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

export function serveRenderer({ server, session }: Place): void {
  // A server that was forgotten and added again has its old session.
  if (session.protocol.isProtocolHandled(SCHEME)) return;
  const policy = policyFor(server);
  session.protocol.handle(SCHEME, (request) => answer(request, policy));
}
