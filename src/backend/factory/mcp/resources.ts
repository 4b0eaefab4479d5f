import { isOpen } from '../../../contracts/task.ts';
import type { Unsubscribe } from '../../base/emitter.ts';
import { AppError } from '../../base/errors.ts';
import { inBackground } from '../../base/log.ts';
import type { BuiltInResource } from '../../extensions/builtins/built-in.ts';
import type { LoggedEvent } from '../../store/event-log.ts';
import type { Store } from '../../store/store.ts';
import { getTestReport, listAssets } from '../assets/assets.ts';
import { listLogLines, listTimeline } from '../oversight/audit.ts';
import { listBlockers } from '../oversight/blockers.ts';
import { getDashboard } from '../oversight/dashboard.ts';
import { getPipeline } from '../pipelines/pipelines.ts';
import { findPipeline } from '../pipelines/records.ts';
import { getServerStatus } from '../servers/status.ts';
import { listTemplates } from '../templates.ts';
import { pipelineAt } from './desk.ts';
import type { Desk, OpenDesk } from './desk.ts';

const DASHBOARD = 'factory://dashboard/summary';
const ON_DASHBOARD = /^(pipeline|task|agent|approval|deploy)\./;

async function stateOf(desk: Desk, idOrSlug: string): Promise<object> {
  const { store, actor } = desk;
  const { id } = await pipelineAt(desk, idOrSlug);
  const { stages, tasks, chats: _chats, ...pipeline } = await getPipeline(store, actor, id);
  return {
    pipeline,
    stages,
    currentTasks: tasks.filter(isOpen),
    recentAssets: (await listAssets(store, actor, id, { page: 1, limit: 20 })).items,
    blockers: await listBlockers(store, actor, id),
    timeline: (await listTimeline(store, actor, id, { page: 1, limit: 50 })).items,
  };
}

async function testResultsOf(desk: Desk, idOrSlug: string): Promise<object> {
  const { id, name } = await pipelineAt(desk, idOrSlug);
  const report = await getTestReport(desk.store, desk.actor, id);
  if (!report) throw new AppError('NOT_FOUND', `${name} has not been tested yet.`);
  return report.results;
}

async function logsOf(desk: Desk, idOrSlug: string): Promise<string> {
  const lines = await listLogLines(desk.store, desk.actor, (await pipelineAt(desk, idOrSlug)).id);
  return lines.map(({ time, stage, text }) => `${time} [${stage}] ${text}`).join('\n');
}

export function factoryResources(open: OpenDesk): BuiltInResource[] {
  const resource = (
    uri: string,
    name: string,
    read: (desk: Desk, value: string) => Promise<object | string> | object,
    mimeType = 'application/json',
  ): BuiltInResource => ({
    uri,
    name,
    mimeType,
    isTemplate: uri.includes('{'),
    async read(value, caller) {
      const content = await read(await open(caller), value);
      return typeof content === 'string' ? content : JSON.stringify(content);
    },
  });
  return [
    resource(DASHBOARD, 'Dashboard summary', ({ store, actor }) => getDashboard(store, actor)),
    resource('factory://config/templates', 'Pipeline templates', () => listTemplates()),
    resource('factory://pipelines/{pipelineId}/state', "A pipeline's state", stateOf),
    resource(
      'factory://servers/{serverName}/status',
      "A server's status",
      ({ store, actor }, name) => getServerStatus(store, actor, name),
    ),
    resource(
      'factory://pipelines/{pipelineId}/test-results',
      "A pipeline's test results",
      testResultsOf,
    ),
    resource(
      'factory://pipelines/{pipelineId}/build-logs',
      "A pipeline's build logs",
      logsOf,
      'text/plain',
    ),
  ];
}

async function changedBy(store: Store, { type, pipelineId: id }: LoggedEvent): Promise<string[]> {
  const row = id ? await findPipeline(store.db, { id }) : undefined;
  const part = (name: string): string[] =>
    row ? [row.id, row.slug].map((key) => `factory://pipelines/${key}/${name}`) : [];
  if (type === 'pipeline.log') return part('build-logs');
  return [
    ...(ON_DASHBOARD.test(type) ? [DASHBOARD] : []),
    ...part('state'),
    ...(type.includes('test') ? part('test-results') : []),
    ...(row ? [`factory://servers/${row.slug}/status`] : []),
  ];
}

export function watchResources(store: Store, changed: (uri: string) => void): Unsubscribe {
  return store.events.on((event) =>
    inBackground(
      'Telling of changed resources',
      changedBy(store, event).then((uris) => uris.forEach((uri) => changed(uri))),
    ),
  );
}
