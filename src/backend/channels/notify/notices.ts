// Which events a person is notified of, and in what words.
import type { LoggedPayloads } from '../../../contracts/events.ts';
import type { Role } from '../../../contracts/identity.ts';
import type { Notification } from '../../../contracts/notification.ts';
import { findPipeline } from '../../factory/pipelines/records.ts';
import type { LoggedEvent } from '../../store/event-log.ts';
import type { Db } from '../../store/schema.ts';
import { taskNoticeOf } from './task-notices.ts';

export interface Notice extends Pick<Notification, 'type' | 'title' | 'body' | 'actionUrl'> {
  /** These users are told, and so is everyone with one of `roles`. */
  userIds: string[];
  roles: Role[];
  escalation: number;
  taskId?: string;
  /** It goes to no channel that others read. */
  isPrivate?: boolean;
  /** It is history by now, and stays on the dashboard. */
  isStale?: boolean;
  /** The Signal contact whose chat asks. */
  askedBy?: string;
}

type Payload<Type extends keyof LoggedPayloads> = LoggedPayloads[Type];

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
      roles: [],
      escalation: 0,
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

export async function noticeOf(db: Db, event: LoggedEvent): Promise<Notice | 'later' | undefined> {
  const { type, entityType, entityId, data } = event;
  if (entityType === 'task') return taskNoticeOf(db, event);
  switch (type) {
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
        userIds: [],
        roles: ['owner', 'admin', 'operator'],
        escalation: 0,
      };
    }
  }
}
