import * as z from 'zod';
import { AuditEntry, AuditQuery } from '../audit.ts';
import { Moment } from '../common.ts';
import { DashboardSummary, WorkInHand } from '../dashboard.ts';
import { Notification, NotificationQuery } from '../notification.ts';
import { Heartbeat, WorkerAgent } from '../worker-agent.ts';
import type { RouteTable } from './route.ts';

/** Who is doing what, and what has been done. */
export const oversightRoutes = {
  getDashboard: {
    method: 'get',
    path: '/v1/dashboard/summary',
    needs: 'pipelines:read',
    summary: 'Count pipelines, tasks, agents and deadlines',
    data: DashboardSummary,
  },
  getWork: {
    method: 'get',
    path: '/v1/dashboard/work',
    needs: 'pipelines:read',
    summary: 'Count the turns and stages that are running now',
    data: WorkInHand,
  },
  listAudit: {
    method: 'get',
    path: '/v1/audit',
    needs: 'audit:read',
    summary: 'The audit trail, the latest first',
    query: AuditQuery,
    page: AuditEntry,
  },
  listAgents: {
    method: 'get',
    path: '/v1/agents',
    needs: 'pipelines:read',
    summary: 'Our own workers, and outside agents that have sent a heartbeat',
    data: z.array(WorkerAgent),
  },
  getAgent: {
    method: 'get',
    path: '/v1/agents/:agentId',
    needs: 'pipelines:read',
    summary: 'Read an agent',
    data: WorkerAgent,
  },
  sendHeartbeat: {
    method: 'post',
    path: '/v1/agents/:agentId/heartbeat',
    needs: 'pipelines:write',
    summary: 'Report on an agent. An outside agent joins by sending one for `me`',
    body: Heartbeat,
  },
  listAgentActivity: {
    method: 'get',
    path: '/v1/agents/:agentId/activity',
    needs: 'pipelines:read',
    summary: 'What an agent has done, the latest first',
    query: z.object({
      since: Moment.optional(),
      limit: z.coerce.number().int().min(1).max(100).default(50),
    }),
    data: z.array(AuditEntry),
  },
  listNotifications: {
    method: 'get',
    path: '/v1/notifications',
    needs: 'a credential',
    summary: 'Your notifications, the latest first',
    query: NotificationQuery,
    page: Notification,
  },
  readAllNotifications: {
    method: 'post',
    path: '/v1/notifications/read-all',
    needs: 'a credential',
    summary: 'Mark them all as read',
  },
  readNotification: {
    method: 'post',
    path: '/v1/notifications/:id/read',
    needs: 'a credential',
    summary: 'Mark one as read',
  },
} as const satisfies RouteTable;
