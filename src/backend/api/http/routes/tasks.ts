import type { taskRoutes } from '../../../../contracts/routes/tasks.ts';
import { answerTask, answerTasks, claimTask } from '../../../decisions/answering.ts';
import type { Queue } from '../../../decisions/answering.ts';
import { prioritiseTask, reassignTask } from '../../../decisions/handling.ts';
import { getTask, listTasks, taskStats } from '../../../decisions/listing.ts';
import type { Handlers } from '../handlers.ts';

export function taskHandlers(queue: Queue): Handlers<typeof taskRoutes> {
  const { store } = queue;
  return {
    listTasks: ({ actor, query }) => listTasks(store, actor, query),
    getTaskStats: ({ actor }) => taskStats(store, actor),
    answerTasks: ({ actor, body }) => answerTasks(queue, actor, body),
    getTask: ({ actor, params }) => getTask(store, actor, params.taskId),
    claimTask: ({ actor, params }) => claimTask(store, actor, params.taskId),
    reassignTask: ({ actor, params, body }) => reassignTask(store, actor, params.taskId, body),
    prioritiseTask: ({ actor, params, body }) => prioritiseTask(store, actor, params.taskId, body),
    completeTask: ({ actor, params, body }) => answerTask(queue, actor, params.taskId, body),
  };
}
