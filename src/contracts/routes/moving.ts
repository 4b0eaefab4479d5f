import * as z from 'zod';
import { Chat } from '../chat.ts';
import { MoveOffer, MoveReport, MoveSource } from '../moving.ts';
import { ChatShare, SharedChatPreview, SharedChatSource } from '../shared-chat.ts';
import type { RouteTable } from './route.ts';

export const movingRoutes = {
  listImports: {
    method: 'get',
    path: '/v1/imports',
    needs: 'agents:manage',
    summary: "The programs that can be imported from, and where they are on the backend's machine",
    data: z.array(MoveOffer),
  },
  runImport: {
    method: 'post',
    path: '/v1/imports',
    needs: 'agents:manage',
    summary: "Bring over Goose's settings and chats, or another program's MCP servers",
    body: z.object({ source: MoveSource, dryRun: z.boolean().optional() }),
    data: MoveReport,
  },
  shareChat: {
    method: 'get',
    path: '/v1/chats/:chatId/share',
    needs: 'tasks:approve',
    summary: 'A chat as a link and as a file, without the keys that we know',
    data: ChatShare,
  },
  previewSharedChat: {
    method: 'post',
    path: '/v1/shared-chats/preview',
    needs: 'tasks:approve',
    summary: 'Say what a shared link or file holds. Nothing is stored',
    body: SharedChatSource,
    isLarge: true,
    data: SharedChatPreview,
  },
  addSharedChat: {
    method: 'post',
    path: '/v1/shared-chats',
    needs: 'tasks:approve',
    summary: 'Add a copy of a shared chat to your own. Nothing in it runs',
    body: SharedChatSource,
    isLarge: true,
    data: Chat,
    status: 201,
  },
} as const satisfies RouteTable;
