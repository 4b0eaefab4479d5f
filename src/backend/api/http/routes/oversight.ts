import type { oversightRoutes } from '../../../../contracts/routes/oversight.ts';
import { listNotifications, markRead } from '../../../channels/notifications.ts';
import {
  getAgent,
  listActivity,
  listAgents,
  takeHeartbeat,
} from '../../../factory/oversight/agents.ts';
import { listAudit } from '../../../factory/oversight/audit.ts';
import { getDashboard } from '../../../factory/oversight/dashboard.ts';
import { getWork } from '../../../factory/oversight/work.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function oversightHandlers(store: Store): Handlers<typeof oversightRoutes> {
  return {
    getDashboard: ({ actor }) => getDashboard(store, actor),
    getWork: ({ actor }) => getWork(store, actor),
    listAudit: ({ actor, query }) => listAudit(store, actor, query),
    listAgents: ({ actor }) => listAgents(store, actor),
    getAgent: ({ actor, params }) => getAgent(store, actor, params.agentId),
    sendHeartbeat: ({ actor, params, body }) => takeHeartbeat(store, actor, params.agentId, body),
    listAgentActivity: ({ actor, params, query }) =>
      listActivity(store, actor, params.agentId, query),
    listNotifications: ({ actor, query }) => listNotifications(store, actor, query),
    readAllNotifications: ({ actor }) => markRead(store, actor),
    readNotification: ({ actor, params }) => markRead(store, actor, params.id),
  };
}
