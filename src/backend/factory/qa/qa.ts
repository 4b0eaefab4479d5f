// The testing stage: which layers a build goes through, and what they share.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TestReport } from '../../../contracts/evidence.ts';
import { guardOf } from '../../config/user-urls.ts';
import { messageOf } from '../../base/errors.ts';
import { appChecks, findBrowser } from './apps.ts';
import type { Bench, BuildUnderTest } from './bench.ts';
import { faultChecks } from './faults.ts';
import { annotationChecks, budgetChecks, nameChecks, schemaChecks } from './listing.ts';
import { liveChecks } from './live.ts';
import { startMock } from './mock-api.ts';
import { exerciseAll } from './operations.ts';
import { mockCredentials, NO_API, readCatalog, readOverlay, startServer } from './project.ts';
import { httpCheck, protocolChecks } from './protocol.ts';
import { attempt, CannotRun, Layers } from './report.ts';
import { routingChecks } from './routing.ts';
import { typeChecks } from './type-check.ts';

export { auditServer } from './audit.ts';

const TOKEN_BUDGET = 5000;
/** Pinned tools and tasks come on top of what the generator fits in. */
const OVERLAY_TOKEN_BUDGET = 10_000;
const SHORT_TIMEOUT_MS = '200';

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

/** The layers that need no API. */
async function inspect(bench: Bench, build: BuildUnderTest, layers: Layers): Promise<void> {
  const { folder } = build;
  await using owned = new AsyncDisposableStack();
  const open = once(async () => {
    const session = owned.use(await startServer(bench, folder, { API_BASE_URL: NO_API }));
    return { session, tools: await session.tools() };
  });
  // The protocol layer alone reports a server that does not start.
  const listed = () =>
    open().catch(() => Promise.reject(new CannotRun('The server did not list its tools.')));
  await layers.run('protocol', async () => {
    const start = await attempt('It starts', async () => void (await open()));
    if (start.status === 'failed') return [start];
    const { session, tools } = await open();
    const [checks, http] = await Promise.all([
      protocolChecks(session, tools),
      httpCheck(bench, folder, tools),
    ]);
    return [start, ...checks, http];
  });
  await layers.run('names', async () => nameChecks((await listed()).tools));
  await layers.run('schemas', async () => schemaChecks((await listed()).tools));
  await layers.run('annotations', async () => {
    const methods = (await readCatalog(folder)).map(
      (each) => [each.operation, each.method] as const,
    );
    return annotationChecks((await listed()).tools, new Map(methods));
  });
  await layers.run('budget', async () => {
    const { session, tools } = await listed();
    const budget = readOverlay(build.overlay).addsTools ? OVERLAY_TOKEN_BUDGET : TOKEN_BUDGET;
    const limits = { budget, isWaived: build.listsEveryTool };
    return budgetChecks(tools, session.client.getInstructions(), limits);
  });
  await layers.run('live', () => liveChecks(bench, build));
  await layers.run('routing', async () => {
    const { session, tools } = await listed();
    return routingChecks(bench, session, tools, await readCatalog(folder));
  });
}

/** The layers that run against the mock. */
async function exercise(bench: Bench, build: BuildUnderTest, layers: Layers): Promise<void> {
  const { folder, description, allowLocalRefs } = build;
  await using owned = new AsyncDisposableStack();
  const run = once(async () => {
    const catalog = await readCatalog(folder);
    const { rules } = readOverlay(build.overlay);
    const mock = owned.use(await startMock(bench));
    const plan = await mock.open({
      description,
      allowLocalRefs,
      guard: guardOf(bench.config),
      catalog,
      rules,
    });
    if ('whyNot' in plan) throw new CannotRun(plan.whyNot);
    const variables = {
      ...(await mockCredentials(folder)),
      API_BASE_URL: plan.baseUrl,
      API_RETRIES: '1',
      API_BREAKER_FAILURES: '0',
    };
    const session = owned.use(await startServer(bench, folder, variables));
    const rig = { mock, cases: plan.cases, session, tools: await session.tools() };
    const analysis = await readFile(join(folder, 'ANALYSIS.md'), 'utf8');
    const setAside = analysis.replaceAll(/[\\`]/g, '');
    return { rig, variables, ...(await exerciseAll(bench, rig, setAside)) };
  });
  const ran = () => run().catch((error) => Promise.reject(new CannotRun(messageOf(error))));
  await layers.run('operations', async () => (await run()).checks);
  await Promise.all([
    layers.run('faults', async () => {
      const { rig, good, variables } = await ran();
      const impatient = { ...variables, API_TIMEOUT_MS: SHORT_TIMEOUT_MS };
      return faultChecks(rig, good, () => startServer(bench, folder, impatient));
    }),
    layers.run('apps', async () => {
      const browser = await findBrowser(bench);
      const { rig, good } = await ran();
      return appChecks(bench, browser, rig.session, good);
    }),
  ]);
}

export async function testBuild(bench: Bench, build: BuildUnderTest): Promise<TestReport> {
  const layers = new Layers(bench);
  await Promise.all([
    layers.run('types', () => typeChecks(bench, build.folder)),
    inspect(bench, build, layers),
    exercise(bench, build, layers),
  ]);
  return layers.report('operations');
}
