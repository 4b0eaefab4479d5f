import * as z from 'zod';
import { MoveOffer, MoveReport, MoveSource } from '../moving.ts';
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
} as const satisfies RouteTable;
