import { type Access, cacheCredentials } from '../../client/credentials.ts';
import { failedWith, messageOf, RequestError, toRequestError } from '../../client/errors.ts';
import { createClient } from '../../client/generated/client/index.ts';
import { exchangeCode, refreshToken } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { DesktopBridge } from '../../contracts/desktop.ts';
import { onLocalChange, readLocal, writeLocal } from '../lib/preferences.ts';
import { createStore } from '../lib/store.ts';

const REFRESH_KEY = 'refresh-token';

/** Present only in Electron. */
export const desktop = (window as { goosefactory?: DesktopBridge }).goosefactory;

export type Session =
  { status: 'starting' | 'signed-in' } | { status: 'signed-out'; cause: string | null };

export const session = createStore<Session>({ status: 'starting' });

const anonymous = createClient({ baseUrl: location.origin, throwOnError: true });
anonymous.interceptors.error.use(toRequestError);

let refresh = readLocal(REFRESH_KEY);

async function accessFromDesktop(bridge: DesktopBridge): Promise<Access> {
  try {
    return await bridge.connect();
  } catch (cause) {
    throw new RequestError('SERVICE_UNAVAILABLE', messageOf(cause), { cause });
  }
}

async function accessFromRefreshToken(): Promise<Access> {
  const sent = refresh;
  if (typeof sent !== 'string') throw new RequestError('UNAUTHORIZED', 'You are not signed in.');
  try {
    const reply = await dataOf(refreshToken({ client: anonymous, body: { refresh_token: sent } }));
    return { url: location.origin, token: reply.access_token };
  } catch (error) {
    if (failedWith(error, 'UNAUTHORIZED') && sent === refresh) {
      refresh = null;
      writeLocal(REFRESH_KEY, null);
      session.set({ status: 'signed-out', cause: 'Your sign-in has ended.' });
    }
    throw error;
  }
}

export const credentials = cacheCredentials(() =>
  desktop ? accessFromDesktop(desktop) : accessFromRefreshToken(),
);

function settle(cause: string | null): void {
  session.set(desktop || refresh ? { status: 'signed-in' } : { status: 'signed-out', cause });
}

/** Trades the single-use code of `#code=XYZ` for a refresh token, and strips it from the address. */
async function signInFromAddress(): Promise<void> {
  const code = new URLSearchParams(location.hash.slice(1)).get('code');
  if (!code) return settle(null);
  location.replace('#/');
  try {
    refresh = (await dataOf(exchangeCode({ client: anonymous, body: { code } }))).refresh_token;
    writeLocal(REFRESH_KEY, refresh);
    settle(null);
  } catch (error) {
    settle(messageOf(error));
  }
}

export function startSession(): void {
  void signInFromAddress();
  addEventListener('hashchange', () => {
    if (location.hash.startsWith('#code=')) void signInFromAddress();
  });
  onLocalChange(REFRESH_KEY, () => {
    refresh = readLocal(REFRESH_KEY);
    settle(null);
  });
}
