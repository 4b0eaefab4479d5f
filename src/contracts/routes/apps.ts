import * as z from 'zod';
import { AppChoice, AppPage, AppPageRequest } from '../app.ts';
import { ToolCall } from '../chat.ts';
import { JsonObject } from '../common.ts';
import { ExtensionResource } from '../extension.ts';
import { ModalResponse } from '../feedback.ts';
import { ContentBlock } from '../tool.ts';
import type { RouteTable } from './route.ts';

/** What the window does for the app of a call. The call says which server that is. */
export const appRoutes = {
  openAppPage: {
    method: 'post',
    path: '/v1/chats/:chatId/apps/:callId/pages',
    needs: 'tasks:approve',
    summary: "Get a single-use address at which a call's app is shown in its sandbox",
    body: AppPageRequest,
    data: AppPage,
    status: 201,
  },
  callAppTool: {
    method: 'post',
    path: '/v1/chats/:chatId/apps/:callId/tool-calls',
    needs: 'tasks:approve',
    summary: "Call a tool of the app's server. One that is not finished goes on in `chat:ID`",
    body: z.object({ name: z.string().min(1).max(500), arguments: JsonObject }),
    data: ToolCall,
  },
  listAppResources: {
    method: 'get',
    path: '/v1/chats/:chatId/apps/:callId/resources',
    needs: 'tasks:approve',
    summary: "List the resources of the app's server",
    data: z.array(ExtensionResource),
  },
  readAppResource: {
    method: 'post',
    path: '/v1/chats/:chatId/apps/:callId/resources/read',
    needs: 'tasks:approve',
    summary: "Read a resource of the app's server",
    body: z.object({ uri: z.string().min(1).max(10_000) }),
    data: z.array(ContentBlock),
  },
  setAppContext: {
    method: 'put',
    path: '/v1/chats/:chatId/apps/:callId/context',
    needs: 'tasks:approve',
    summary: 'Replace what the app tells the model with your next message',
    body: z.object({ text: z.string().max(20_000) }),
  },
  giveAppFeedback: {
    method: 'post',
    path: '/v1/chats/:chatId/apps/:callId/feedback',
    needs: 'tasks:approve',
    summary: "Store a modal's response as feedback. It decides no task",
    body: AppChoice.extend({
      response: ModalResponse,
      openApps: z.number().int().min(1).max(1000),
    }),
    data: z.object({ id: z.string() }),
    status: 201,
  },
} as const satisfies RouteTable;
