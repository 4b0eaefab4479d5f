import type { serverRoutes } from '../../../../contracts/routes/servers.ts';
import type { Factory } from '../../../factory/factory.ts';
import { chatWithServer } from '../../../factory/publishing/chatting.ts';
import { callServerTool, listServerTools } from '../../../factory/servers/calls.ts';
import { deployServer, rollBack } from '../../../factory/servers/deploy-requests.ts';
import { checkNow } from '../../../factory/servers/drift.ts';
import {
  getServer,
  getServerLog,
  listServers,
  serverNamed,
} from '../../../factory/servers/status.ts';
import { setVariables } from '../../../factory/servers/variables.ts';
import type { Handlers } from '../handlers.ts';

export function serverHandlers(factory: Factory): Handlers<typeof serverRoutes> {
  const { store } = factory;
  return {
    listServers: ({ actor }) => listServers(store, actor),
    getServer: ({ actor, params }) => getServer(store, actor, params.name),
    deployServer: ({ actor, params, body }) => deployServer(store, actor, params.name, body),
    rollBackServer: ({ actor, params, body }) => rollBack(store, actor, params.name, body.target),
    getServerLog: ({ actor, params, query }) =>
      getServerLog(store, actor, params.name, query.target),
    setServerVariables: async ({ actor, params: { name }, body }) => {
      await setVariables(factory, actor, await serverNamed(store.db, name), body.values);
      return getServer(store, actor, name);
    },
    listServerTools: ({ actor, params, query, signal }) =>
      listServerTools(factory, actor, params.name, query.target, signal),
    callServerTool: ({ actor, params, body, signal }) =>
      callServerTool(factory, actor, params.name, body, signal),
    chatWithServer: ({ actor, params }) => chatWithServer(factory, actor, params.name),
    checkDescription: ({ actor, params, signal }) => checkNow(factory, actor, params.name, signal),
  };
}
