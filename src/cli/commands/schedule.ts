import { onlySchedules } from '../../backend/agent/schedules/jobs.ts';
import { listRuns, runSchedule, watchRun } from '../../backend/agent/schedules/runs.ts';
import * as schedules from '../../backend/agent/schedules/schedules.ts';
import { TURN_JOB } from '../../backend/agent/turn/lifecycle.ts';
import { openBackend, startWorker } from '../../backend/backend.ts';
import type { Backend } from '../../backend/backend.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { isWorkerAlive } from '../../backend/store/worker.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { RecipeValues } from '../../contracts/recipe.ts';
import type { Schedule, ScheduleRun } from '../../contracts/schedule.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type { Task } from '../../contracts/task.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote, printResult, printText } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { stopRequested } from '../stopping.ts';

const WHO_RUNS =
  'Schedules run while the app, `goosefactory serve` or `goosefactory acp --enable-scheduler` does.';

const CRON_HELP = `A cron expression has five fields, or six with seconds first:

  [second]  minute  hour  day  month  weekday
   0-59     0-59    0-23  1-31 1-12   0-7 (0 and 7 are Sunday)

A field is *, a number, a list (1,15), a range (MON-FRI) or a step (*/10).

  0 9 * * 1-5      at 9:00 on weekdays
  */15 * * * *     every quarter of an hour
  30 0 0 1 * *     at 0:00:30 on the first of each month
  @hourly, @daily, @weekly, @monthly, @yearly`;

interface About extends OutputOptions {
  id: string;
}

interface AddOptions extends About {
  cron: string;
  recipeSource: string;
  params?: RecipeValues;
  timeZone?: string;
}

async function asOwner(work: (backend: Backend, owner: Actor) => Promise<void>): Promise<void> {
  await using backend = await openBackend(process.env);
  await work(backend, await localOwner(backend.store));
}

function describeRun({ chatId, startedAt, status, detail }: ScheduleRun): string {
  return [startedAt, status, chatId && `session ${chatId}`, detail].filter(Boolean).join('  ');
}

function describe({ id, paused, cron, timeZone, source, nextRunAt, lastRun }: Schedule): string {
  const isRunning = lastRun?.endedAt === null;
  return `- ID: ${id}
  Status: ${isRunning ? lastRun.status : paused ? 'paused' : 'idle'}
  Cron: ${cron} (${timeZone})
  Recipe: a copy of ${source}
  Next Run: ${nextRunAt ?? 'None'}
  Last Run: ${lastRun ? describeRun(lastRun) : 'Never'}`;
}

export function add({ recipeSource, json, id, cron, params, timeZone }: AddOptions): Promise<void> {
  // This skips the preview, which a model must not be able to do.
  refuseUnderAgent('schedule add');
  return asOwner(async (backend, owner) => {
    const wanted = {
      id,
      cron,
      timeZone,
      params,
      recipe: { name: recipeSource },
      cwd: process.cwd(),
    };
    const added = await schedules.addSchedule(backend, owner, wanted, { vouched: true });
    printResult(
      { json },
      added,
      `Scheduled job '${id}' added. It first runs at ${added.nextRunAt}.`,
    );
    if (!(await isWorkerAlive(backend.store.db))) printNote(`No worker is running. ${WHO_RUNS}`);
  });
}

export function list(options: OutputOptions): Promise<void> {
  return asOwner(async (backend, owner) => {
    const all = await schedules.listSchedules(backend, owner);
    const text = ['Scheduled Jobs:', ...all.map(describe)].join('\n');
    printResult(options, all, all.length > 0 ? text : 'No scheduled jobs found.');
  });
}

export function remove({ id, json }: About): Promise<void> {
  return asOwner(async (backend, owner) => {
    await schedules.deleteSchedule(backend, owner, id);
    printResult({ json }, { id }, `Scheduled job '${id}' removed.`);
  });
}

export function setPaused({ id, json }: About, paused: boolean): Promise<void> {
  return asOwner(async (backend, owner) => {
    const schedule = await schedules.updateSchedule(backend, owner, id, { paused });
    printResult({ json }, schedule, describe(schedule));
  });
}

export function sessions({ id, json, limit }: About & { limit: number }): Promise<void> {
  return asOwner(async (backend, owner) => {
    const { items } = await listRuns(backend, owner, id, { page: 1, limit });
    const text = items.map(describeRun).join('\n') || `No sessions found for schedule ID '${id}'.`;
    printResult({ json }, items, text);
  });
}

export function runNow({ id, json }: About): Promise<void> {
  const stopped = stopRequested();
  return asOwner(async (backend, owner) => {
    const { store } = backend;
    const started = await runSchedule(backend, owner, id);
    await using held = new AsyncDisposableStack();
    held.defer(
      store.events.on(({ type, data }) => {
        const { task } = data as { task?: Task };
        if (type !== 'task.created' || !task || traitsOf(task.context).chat?.id !== started.chatId)
          return;
        printNote(`It waits for you: ${task.title}\n  goosefactory queue show ${task.id}`);
      }),
    );
    // Its turn alone: other schedules must not start in a process that is about to exit.
    const isOfSchedules = onlySchedules(store.db);
    held.use(
      await startWorker(backend, async (job) => job.kind === TURN_JOB && isOfSchedules(job)),
    );
    const { signal } = held.adopt(new AbortController(), (controller) => controller.abort());
    const ended = await Promise.race([
      watchRun(store, started.id, signal),
      stopped.then(() => undefined),
    ]);
    const run = ended ?? started;
    printResult({ json }, run, `Schedule '${id}': ${describeRun(run)}`);
    if (run.status !== 'succeeded') process.exitCode = 1;
  });
}

export function cronHelp(): void {
  printText(CRON_HELP);
}

export function servicesStatus(): void {
  printText(`The scheduler has no service of its own. ${WHO_RUNS}`);
}
