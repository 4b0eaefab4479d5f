// Which events a person is notified of, and in what words.
import type { LoggedPayloads } from '../../contracts/events.ts';
import type { Notification } from '../../contracts/notification.ts';
import type { Task } from '../../contracts/task.ts';
import { readTask } from '../decisions/task-records.ts';
import { findPipeline } from '../factory/pipelines/records.ts';
import type { LoggedEvent } from '../store/event-log.ts';
import type { Db } from '../store/schema.ts';

export interface Notice extends Pick<Notification, 'type' | 'title' | 'body' | 'actionUrl'> {
  /** Without it, everyone who can decide. */
  userIds?: string[];
}

type Payload<Type extends keyof LoggedPayloads> = LoggedPayloads[Type];

function aboutTask(task: Task, type: Notice['type'], lead: string): Notice {
  const userIds = task.assigneeId ? [task.assigneeId] : undefined;
  return {
    type,
    title: lead + task.title,
    body: task.context.summary,
    actionUrl: `/#/task/${task.id}`,
    userIds,
  };
}

async function aboutEscalation(db: Db, task: Task): Promise<Notice> {
  const admins = await db
    .selectFrom('users')
    .select('id')
    .where('role', 'in', ['owner', 'admin'])
    .execute();
  return {
    ...aboutTask(task, 'task_assigned', 'Escalated: '),
    body: task.decisionNotes ?? task.context.summary,
    userIds: admins.map(({ id }) => id),
  };
}

async function aboutPipeline(
  db: Db,
  id: string,
  notice: Pick<Notice, 'type' | 'title' | 'body'>,
): Promise<Notice | undefined> {
  const row = await findPipeline(db, { id });
  return (
    row && {
      ...notice,
      actionUrl: `/#/board/${id}`,
      userIds: [row.createdBy, row.assigneeId ?? row.createdBy],
    }
  );
}

export const NOTICE_EVENTS = [
  'task.created',
  'task.updated',
  'task.sla_warning',
  'task.sla_breached',
  'task.escalated',
  'deploy.succeeded',
  'deploy.failed',
  'pipeline.completed',
  'agent.status_changed',
];

export async function noticeOf(
  db: Db,
  { type, action, actorType, entityId, data }: LoggedEvent,
): Promise<Notice | undefined> {
  switch (type) {
    case 'task.created': {
      const { task } = data as Payload<'task.created'>;
      // Whoever chats or opens a link is there to see what it asks.
      if (!task.pipelineId) return undefined;
      return aboutTask(
        task,
        task.context.kind === 'gate' ? 'approval_pending' : 'task_assigned',
        '',
      );
    }
    case 'task.updated': {
      const { task } = data as Payload<'task.updated'>;
      return action === 'task.reassigned' && task.assigneeId
        ? aboutTask(task, 'task_assigned', 'Yours now: ')
        : undefined;
    }
    case 'task.sla_warning':
      return aboutTask(await readTask(db, entityId), 'sla_warning', 'Due soon: ');
    case 'task.sla_breached':
      return aboutTask(await readTask(db, entityId), 'sla_breach', 'Overdue: ');
    case 'task.escalated':
      // The clock's escalations follow a breach, which has its own notice.
      return actorType === 'system' ? undefined : aboutEscalation(db, await readTask(db, entityId));
    case 'deploy.succeeded':
    case 'deploy.failed': {
      const { pipelineId, pipelineName, target, version, url, error } =
        data as Payload<'deploy.failed'>;
      const title = `${pipelineName} ${version} ${error ? 'could not be deployed to' : 'is live in'} ${target}`;
      return aboutPipeline(db, pipelineId, {
        type: 'deploy_status',
        title,
        body: error ?? url ?? null,
      });
    }
    case 'pipeline.completed': {
      const { pipelineName } = data as Payload<'pipeline.completed'>;
      return aboutPipeline(db, entityId, {
        type: 'pipeline_completed',
        title: `${pipelineName} is complete`,
        body: null,
      });
    }
    case 'agent.status_changed': {
      const { agentName, toStatus } = data as Payload<'agent.status_changed'>;
      if (toStatus !== 'error') return undefined;
      return {
        type: 'agent_error',
        title: `${agentName} reports an error`,
        body: null,
        actionUrl: '/#/insights',
      };
    }
  }
}
