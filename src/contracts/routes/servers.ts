import * as z from 'zod';
import { JsonObject } from '../common.ts';
import { Deployment, DeployRequest, ServerDetail, ServerStatus } from '../server.ts';
import { DeployTarget } from '../stage.ts';
import { Tool, ToolResult } from '../tool.ts';
import type { RouteTable } from './route.ts';

const Target = z.object({ target: DeployTarget });

/** A server's name is its pipeline's slug. */
export const serverRoutes = {
  listServers: {
    method: 'get',
    path: '/v1/servers',
    needs: 'pipelines:read',
    summary: 'The servers that have been built',
    data: z.array(ServerStatus),
  },
  getServer: {
    method: 'get',
    path: '/v1/servers/:name',
    needs: 'pipelines:read',
    summary: 'Read a server',
    data: ServerDetail,
  },
  deployServer: {
    method: 'post',
    path: '/v1/servers/:name/deployments',
    needs: ['deploy:staging', 'deploy:production'],
    summary: 'Deploy a build that has already been approved for that target',
    body: DeployRequest,
    data: Deployment,
    status: 201,
  },
  rollBackServer: {
    method: 'post',
    path: '/v1/servers/:name/rollback',
    needs: ['deploy:staging', 'deploy:production'],
    summary: 'Deploy the version that served before this one',
    body: Target,
    data: Deployment,
    status: 201,
  },
  getServerLog: {
    method: 'get',
    path: '/v1/servers/:name/logs',
    needs: 'pipelines:read',
    summary: 'The end of what a deployed server has logged',
    query: Target,
    data: z.object({ text: z.string() }),
  },
  setServerVariables: {
    method: 'put',
    path: '/v1/servers/:name/variables',
    needs: 'agents:manage',
    summary: 'Keep credentials for the API as secrets. Null removes one',
    body: z.object({ values: z.record(z.string().max(200), z.string().max(20_000).nullable()) }),
    data: ServerDetail,
  },
  listServerTools: {
    method: 'get',
    path: '/v1/servers/:name/tools',
    needs: 'pipelines:write',
    summary: 'The tools of a deployed server',
    query: Target,
    data: z.array(Tool),
  },
  callServerTool: {
    method: 'post',
    path: '/v1/servers/:name/tool-calls',
    needs: 'pipelines:write',
    summary: 'Try a tool of a deployed server',
    body: Target.extend({ name: z.string().min(1).max(500), arguments: JsonObject }),
    data: ToolResult,
  },
  chatWithServer: {
    method: 'post',
    path: '/v1/servers/:name/chats',
    needs: 'agents:manage',
    summary: 'Add a server as an extension, and start a chat with it',
    data: z.object({ chatId: z.string(), starterQuestions: z.array(z.string()) }),
    status: 201,
  },
  checkDescription: {
    method: 'post',
    path: '/v1/servers/:name/description-checks',
    needs: 'pipelines:write',
    summary: 'Read its description again now. If that has changed, a task says how',
    data: z.object({ taskId: z.string().nullable() }),
  },
} as const satisfies RouteTable;
