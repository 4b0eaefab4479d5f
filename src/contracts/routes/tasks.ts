import * as z from 'zod';
import { Id } from '../common.ts';
import {
  Notes,
  Priority,
  Answer,
  BulkAnswer,
  BulkOutcome,
  Task,
  TaskQuery,
  TaskStats,
} from '../task.ts';
import type { RouteTable } from './route.ts';

export const taskRoutes = {
  listTasks: {
    method: 'get',
    path: '/v1/tasks',
    needs: 'tasks:read',
    summary: 'List tasks, by default in the order of the queue',
    query: TaskQuery,
    page: Task,
  },
  getTaskStats: {
    method: 'get',
    path: '/v1/tasks/stats',
    needs: 'tasks:read',
    summary: 'Count the open tasks',
    data: TaskStats,
  },
  answerTasks: {
    method: 'post',
    path: '/v1/tasks/bulk',
    needs: ['tasks:approve', 'tasks:reject'],
    summary: 'Answer several tasks, each on its own',
    body: BulkAnswer,
    data: BulkOutcome,
  },
  getTask: {
    method: 'get',
    path: '/v1/tasks/:taskId',
    needs: 'tasks:read',
    summary: 'Read a task',
    data: Task,
  },
  claimTask: {
    method: 'post',
    path: '/v1/tasks/:taskId/claim',
    needs: 'tasks:approve',
    summary: 'Say that you are looking at a task',
    data: Task,
  },
  reassignTask: {
    method: 'post',
    path: '/v1/tasks/:taskId/reassign',
    needs: 'tasks:approve',
    summary: 'Hand a task to someone',
    body: z.object({ assigneeId: Id, reason: Notes.optional() }),
    data: Task,
  },
  prioritiseTask: {
    method: 'post',
    path: '/v1/tasks/:taskId/priority',
    needs: 'pipelines:write',
    summary: 'Change the priority of a task, and with it the deadline',
    body: z.object({ priority: Priority, reason: Notes.optional() }),
    data: Task,
  },
  completeTask: {
    method: 'post',
    path: '/v1/tasks/:taskId/complete',
    needs: ['tasks:approve', 'tasks:reject'],
    summary: 'Answer a task. The first answer wins, and later ones get CONFLICT',
    body: Answer,
    data: Task,
  },
} as const satisfies RouteTable;
