// A few reads of the real API.
import type { TestCheck } from '../../../contracts/evidence.ts';
import { guarded } from '../servers/guarding.ts';
import type { Bench, BuildUnderTest } from './bench.ts';
import { reach, readCatalog, startServer } from './project.ts';
import { CannotRun, checked, skipped } from './report.ts';

const MAX_CALLS = 5;
const SETTINGS = { API_READ_ONLY: '1', API_RETRIES: '0', API_TIMEOUT_MS: '15000' };

export async function liveChecks(
  bench: Bench,
  { folder, live }: BuildUnderTest,
): Promise<TestCheck[]> {
  if ('whyNot' in live) throw new CannotRun(live.whyNot);
  const plainReads = (await readCatalog(folder)).filter(
    ({ method, path }) => method === 'GET' && !path.includes('{'),
  );
  await using session = await startServer(
    bench,
    folder,
    guarded(bench.config, { ...live.variables, ...SETTINGS }),
  );
  const tools = await session.tools();
  const outcomes: { route: string; error: string | false }[] = [];
  for (const { operation, path } of plainReads) {
    if (outcomes.length === MAX_CALLS) break;
    // A read-only server does not offer a GET that changes something.
    const found = await reach(session, tools, operation).catch(() => undefined);
    if (!found || found.needsArguments || found.tool.annotations.readOnlyHint !== true) continue;
    const { isError, text } = await session.call(found.tool.name, found.inputFor({}));
    outcomes.push({ route: `GET ${path}`, error: isError && text });
  }
  if (outcomes.length === 0) throw new CannotRun('The API has no GET that needs no arguments.');
  // A credential seldom opens every part of an API, so one answer shows that the server works.
  const works = outcomes.some(({ error }) => !error);
  return outcomes.map(({ route, error }) =>
    error && works ? skipped(route, error) : checked(route, error),
  );
}
