import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Priority } from '../../../../contracts/task.ts';
import type { Emitter } from '../../../base/emitter.ts';
import type { Store } from '../../../store/store.ts';
import { countWorkers } from '../../../store/worker.ts';

export interface Served {
  requestId: string;
  method: string;
  route: string;
  status: number;
  ms: number;
}

export type Metrics = Pick<Registry, 'metrics' | 'contentType'>;

type Reading = [value: number, labels?: Record<string, string>];

async function openTasks({ db }: Store, onlyOverdue: boolean): Promise<Reading[]> {
  const rows = await db
    .selectFrom('tasks')
    .select(({ fn }) => ['priority', fn.countAll<number>().as('count')])
    .where((where) => where.and({ open: 1, slaBreached: onlyOverdue ? 1 : undefined }))
    .groupBy('priority')
    .execute();
  return Priority.options.map((priority) => [
    rows.find((row) => row.priority === priority)?.count ?? 0,
    { priority },
  ]);
}

async function pipelines({ db }: Store): Promise<Reading[]> {
  const rows = await db
    .selectFrom('pipelines')
    .select(({ fn }) => ['currentStage as stage', 'status', fn.countAll<number>().as('count')])
    .groupBy(['currentStage', 'status'])
    .execute();
  return rows.map(({ count, ...labels }) => [count, labels]);
}

async function dueJobs({ db, jobs }: Store): Promise<Reading[]> {
  const byKind = Map.groupBy(await jobs.due(db), ({ kind }) => kind);
  return [...byKind].map(([kind, { length }]) => [length, { kind }]);
}

/** The gauges describe the whole store, so each node gives the same. The rest are this node's. */
export function startMetrics(store: Store, served: Emitter<Served>): Metrics {
  const register = new Registry();
  const named = (name: string, help: string, labelNames: string[] = []) => ({
    name: `goosefactory_${name}`,
    help,
    labelNames,
    registers: [register],
  });
  const gauge = (about: ReturnType<typeof named>, read: () => Promise<Reading[]>): Gauge =>
    new Gauge({
      ...about,
      async collect() {
        const readings = await read();
        this.reset();
        for (const [value, labels = {}] of readings) this.set(labels, value);
      },
    });

  collectDefaultMetrics({ register });
  gauge(named('tasks_open', 'Tasks that wait for a person', ['priority']), () =>
    openTasks(store, false),
  );
  gauge(named('tasks_overdue', 'Open tasks past their deadline', ['priority']), () =>
    openTasks(store, true),
  );
  gauge(named('pipelines', 'Pipelines', ['stage', 'status']), () => pipelines(store));
  gauge(named('jobs_due', 'Jobs that run or wait for a worker', ['kind']), () => dueJobs(store));
  gauge(named('workers', 'Live workers'), async () => [[await countWorkers(store.db)]]);

  const events = new Counter(named('events_total', 'Events that this node has read', ['type']));
  store.events.on(({ type }) => events.inc({ type }));
  const requests = new Histogram(
    named('http_request_duration_seconds', 'Time to a reply', ['method', 'route', 'status']),
  );
  served.on(({ method, route, status, ms }) =>
    requests.observe({ method, route, status }, ms / 1000),
  );
  return register;
}
