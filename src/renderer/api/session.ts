import { type Access, cacheCredentials } from '../../client/credentials.ts';
import { failedWith, messageOf, RequestError, toRequestError } from '../../client/errors.ts';
import { type Client, createClient } from '../../client/generated/client/index.ts';
import { beginOidc, exchangeCode, finishOidc } from '../../client/generated/index.ts';
import { logOut, refreshToken } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { DesktopBridge } from '../../contracts/desktop.ts';
import type { SignIn } from '../../contracts/identity.ts';
import { forgetDrafts, onLocalChange, readLocal, writeLocal } from '../lib/preferences.ts';
import { createStore } from '../lib/store.ts';
import { noteRights, rights } from './rights.ts';

const REFRESH_KEY = 'refresh-token';
const RETRY_KEY = 'retry-key';
const USER_KEY = 'user';
const OIDC_KEY = 'goosefactory.oidc';

/** Present only in Electron. */
export const desktop = (window as { goosefactory?: DesktopBridge }).goosefactory;

export type Session =
  | { status: 'starting' | 'signed-in' }
  | { status: 'signed-out'; cause: string | null }
  /** An invitation or a password reset. */
  | { status: 'choosing-password'; code: string };

export const session = createStore<Session>({ status: 'starting' });

export const anonymous: Client = createClient({ baseUrl: location.origin, throwOnError: true });
anonymous.interceptors.error.use(toRequestError);

/** Where storage is switched off, this is the only copy. */
let refresh = readLocal(REFRESH_KEY);
/** What signing in gave, which saves the first refresh. */
let firstToken: string | undefined;
const retryKey = readLocal(RETRY_KEY) ?? crypto.getRandomValues(new Uint32Array(8)).join('');

function keepRefreshToken(token: string | null): void {
  refresh = token;
  writeLocal(RETRY_KEY, retryKey);
  writeLocal(REFRESH_KEY, token);
}

async function accessFromDesktop(bridge: DesktopBridge): Promise<Access> {
  try {
    return await bridge.connect();
  } catch (cause) {
    throw new RequestError('SERVICE_UNAVAILABLE', messageOf(cause), { cause });
  }
}

async function rotate(): Promise<string> {
  const sent = (refresh = readLocal(REFRESH_KEY) ?? refresh);
  if (typeof sent !== 'string') throw new RequestError('UNAUTHORIZED', 'You are not signed in.');
  try {
    const body = { refresh_token: sent, retry_key: String(readLocal(RETRY_KEY) ?? retryKey) };
    writeLocal(RETRY_KEY, body.retry_key);
    const reply = await dataOf(refreshToken({ client: anonymous, body }));
    if (sent === refresh) writeLocal(REFRESH_KEY, (refresh = reply.refresh_token));
    return reply.access_token;
  } catch (error) {
    if (failedWith(error, 'UNAUTHORIZED') && sent === refresh) {
      keepRefreshToken(null);
      session.set({ status: 'signed-out', cause: 'Your sign-in has ended.' });
    }
    throw error;
  }
}

/** A refresh token works once, so tabs take turns. */
async function accessFromRefreshToken(): Promise<Access> {
  const token = firstToken ?? (await (navigator.locks?.request(REFRESH_KEY, rotate) ?? rotate()));
  firstToken = undefined;
  return { url: location.origin, token };
}

export const credentials = cacheCredentials(async () => {
  const access = await (desktop ? accessFromDesktop(desktop) : accessFromRefreshToken());
  const before = rights.get()?.sub;
  noteRights(access.token);
  // Another tab has signed someone else in, and what this one holds is not theirs.
  if (before && before !== rights.get()?.sub) location.reload();
  return access;
});

async function settle(cause: string | null): Promise<void> {
  // The role shapes the window, so a browser waits to know it.
  if (!desktop && refresh) await credentials.get().catch(() => undefined);
  if (desktop || refresh) session.set({ status: 'signed-in' });
  else if (cause || session.get().status !== 'signed-out')
    session.set({ status: 'signed-out', cause });
}

export async function signInWith(reply: Promise<{ data: { data: SignIn } }>): Promise<void> {
  const { refresh_token, access_token } = await dataOf(reply);
  keepRefreshToken(refresh_token);
  const isFirst = rights.get() === null;
  noteRights(access_token);
  if (readLocal(USER_KEY) !== rights.get()?.sub) forgetDrafts();
  writeLocal(USER_KEY, rights.get()?.sub);
  // The window holds what an earlier sign-in could see.
  if (!isFirst) return location.reload();
  firstToken = access_token;
  await settle(null);
}

export async function signOut(): Promise<void> {
  await logOut({ body: {} });
  keepRefreshToken(null);
  forgetDrafts();
  location.replace('#/');
  location.reload();
}

export async function leaveForOidc(): Promise<void> {
  const { url, verifier } = await dataOf(beginOidc({ client: anonymous }));
  sessionStorage.setItem(OIDC_KEY, JSON.stringify({ verifier, hash: location.hash }));
  location.assign(url);
}

async function returnFromOidc(): Promise<void> {
  const query = location.search;
  const kept = JSON.parse(sessionStorage.getItem(OIDC_KEY) ?? '{}') as Record<string, string>;
  sessionStorage.removeItem(OIDC_KEY);
  history.replaceState(null, '', '/');
  location.replace(kept.hash || '#/');
  if (!kept.verifier) throw new Error('That sign-in began in another tab. Try again here.');
  await signInWith(finishOidc({ client: anonymous, body: { query, verifier: kept.verifier } }));
}

/** Takes up the secret that the address holds, and strips it from there. */
async function signInFromAddress(): Promise<void> {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const [code, link] = [fragment.get('code'), fragment.get('link')];
  if (code || link) location.replace('#/');
  try {
    if (link) session.set({ status: 'choosing-password', code: link });
    else if (code) await signInWith(exchangeCode({ client: anonymous, body: { code } }));
    else if (new URLSearchParams(location.search).has('state')) await returnFromOidc();
    else await settle(null);
  } catch (error) {
    await settle(messageOf(error));
  }
}

export function leavePasswordLink(): void {
  void settle(null);
}

export function startSession(): void {
  void signInFromAddress();
  addEventListener('hashchange', () => {
    if (/^#(code|link)=/.test(location.hash)) void signInFromAddress();
  });
  onLocalChange(REFRESH_KEY, () => {
    const wasSignedIn = Boolean(refresh);
    refresh = readLocal(REFRESH_KEY);
    if (wasSignedIn === Boolean(refresh)) return;
    if (rights.get()) location.reload();
    else void settle(null);
  });
}
