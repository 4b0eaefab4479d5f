// Draws each app in a headless browser, with a result that came through the server.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestCheck } from '../../../contracts/evidence.ts';
import { describeExit } from '../../extensions/process/children.ts';
import { type Showing, startAppHost } from './app-host.ts';
import type { Bench } from './bench.ts';
import { startChild } from './child.ts';
import { dataOf, listOf } from './mock/data.ts';
import type { GoodCall } from './operations.ts';
import { CannotRun, checked } from './report.ts';
import type { Session } from './session.ts';

const TIME_LIMIT_MS = 60_000;
const BROWSERS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  String.raw`C:\Program Files\Google\Chrome\Application\chrome.exe`,
];
const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-extensions',
  '--disable-breakpad',
  '--disable-dev-shm-usage',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--password-store=basic',
  '--use-mock-keychain',
  // Chromium refuses to run as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export async function findBrowser({ config, children }: Bench): Promise<string> {
  const chosen = config.get('GOOSEFACTORY_BROWSER');
  if (chosen === 'off') throw new CannotRun('GOOSEFACTORY_BROWSER is off.');
  for (const name of chosen ? [chosen] : BROWSERS) {
    const file = await children.searchPath.find(name, tmpdir());
    if (file) return file;
  }
  throw new CannotRun('No Chrome or Chromium was found. Set GOOSEFACTORY_BROWSER to its path.');
}

/** One call for each page. A page that many operations share is tried with each view. */
async function showingsOf(session: Session, good: GoodCall[]): Promise<Map<string, Showing>> {
  const showings = new Map<string, Showing>();
  for (const { tool, input, result } of good) {
    const uri = dataOf(dataOf(tool._meta).ui).resourceUri;
    if (typeof uri !== 'string') continue;
    const view = /"kind":"(\w+)"/.exec(JSON.stringify(result._meta ?? {}))?.[1];
    const name = view && !uri.endsWith(view) ? `${uri} as ${view}` : uri;
    if (showings.has(name)) continue;
    const [page] = listOf((await session.request('resources/read', { uri })).contents);
    showings.set(name, { html: String(dataOf(page).text ?? ''), tool, input, result });
  }
  return showings;
}

export async function appChecks(
  bench: Bench,
  browser: string,
  session: Session,
  good: GoodCall[],
): Promise<TestCheck[]> {
  const showings = await showingsOf(session, good);
  if (showings.size === 0) throw new CannotRun('No operation that was called has an app.');
  await using owned = new AsyncDisposableStack();
  const host = owned.use(await startAppHost(session, [...showings.values()]));
  const profile = await mkdtemp(join(tmpdir(), 'goosefactory-browser-'));
  owned.defer(() => rm(profile, { recursive: true, force: true, maxRetries: 10 }));
  const signal = AbortSignal.any([bench.signal, AbortSignal.timeout(TIME_LIMIT_MS)]);
  const args = [...FLAGS, `--user-data-dir=${profile}`, host.url];
  const command = { cmd: browser, args, cwd: profile, variables: {} };
  const child = owned.use(await startChild({ ...bench, signal }, command));
  child.process.stdout.resume();
  child.process.stderr.resume();
  const heard = await Promise.race([host.problems, child.exited]);
  if (!Array.isArray(heard)) {
    const what = signal.aborted ? 'did not answer within a minute' : describeExit(heard);
    throw new CannotRun(`The browser ${what}.`);
  }
  return [...showings.keys()].map((name, index) => checked(`${name} draws a result`, heard[index]));
}
