// What time does to an open task: it warns, escalates and ends deferrals. It never decides.
import type { TaskSlaPayload } from '../../contracts/events.ts';
import { isOpen } from '../../contracts/task.ts';
import type { Priority, Task } from '../../contracts/task.ts';
import type { Transaction } from '../store/transaction.ts';
import { changeTask, emitTaskEvent, readTask } from './task-records.ts';

export const TASK_CLOCK_JOB = 'task.clock';

const SLA_HOURS: Record<Priority, number> = { critical: 1, high: 4, medium: 24, low: 72 };
/** Shares of the time allowed. */
const WARNING_AT = 0.75;
const BREACH_AT = 1;
const LEVELS_AT = [1, 1.5, 2, 3];

export const MAX_ESCALATION_LEVEL: number = LEVELS_AT.length;

export function deadlineFor(
  priority: Priority,
  from: string,
  minutes = SLA_HOURS[priority] * 60,
): string {
  return new Date(Date.parse(from) + Math.ceil(minutes * 60_000)).toISOString();
}

export function slaPayload(task: Task, now: string): TaskSlaPayload {
  const slaDeadline = task.slaDeadline ?? now;
  return {
    taskId: task.id,
    taskTitle: task.title,
    pipelineId: task.pipelineId,
    slaDeadline,
    minutesRemaining: Math.floor((Date.parse(slaDeadline) - Date.parse(now)) / 60_000),
    escalationLevel: task.escalationLevel,
  };
}

interface Alarm {
  at: number;
  event: string;
  change: Parameters<typeof changeTask>[2];
}

function nextAlarm(task: Task): Alarm | undefined {
  const alarms: Alarm[] = [];
  const { until } = task.decisionData;
  if (until) {
    const change = { deferred: 0, decisionData: '{}' } as const;
    alarms.push({ at: Date.parse(until), event: 'task.updated', change });
  }
  if (task.slaDeadline) {
    const start = Date.parse(task.createdAt);
    const allowed = Date.parse(task.slaDeadline) - start;
    const add = (share: number, event: string, change: Alarm['change']): void =>
      void alarms.push({ at: Math.round(start + allowed * share), event, change });
    if (task.slaWarningsSent === 0) add(WARNING_AT, 'task.sla_warning', { slaWarningsSent: 1 });
    if (!task.slaBreached) add(BREACH_AT, 'task.sla_breached', { slaBreached: 1 });
    const levelAt = LEVELS_AT[task.escalationLevel];
    if (levelAt) add(levelAt, 'task.escalated', { escalationLevel: task.escalationLevel + 1 });
  }
  return alarms.sort((first, second) => first.at - second.at)[0];
}

export async function scheduleClock(tx: Transaction, task: Task): Promise<void> {
  await tx.cancelJobs(task.id);
  const alarm = nextAlarm(task);
  if (alarm) await tx.enqueue(TASK_CLOCK_JOB, task.id, new Date(alarm.at).toISOString());
}

/** Does all that has fallen due, in order, however long nobody was running. */
export async function runClock(tx: Transaction, taskId: string): Promise<void> {
  let task = await readTask(tx.db, taskId);
  if (!isOpen(task)) return;
  const now = Date.parse(tx.now);
  for (let alarm = nextAlarm(task); alarm && alarm.at <= now; alarm = nextAlarm(task)) {
    task = await changeTask(tx, taskId, alarm.change);
    const data = alarm.event === 'task.updated' ? { task } : slaPayload(task, tx.now);
    await emitTaskEvent(tx, alarm.event, task, data);
  }
  await scheduleClock(tx, task);
}
