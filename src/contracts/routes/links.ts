import * as z from 'zod';
import { InstallSecrets } from '../install.ts';
import { LinkRoute, LinkTarget, RegistryPage, SharedLink } from '../link.ts';
import type { RouteTable } from './route.ts';

export const linkRoutes = {
  openLink: {
    method: 'post',
    path: '/v1/links',
    needs: 'tasks:approve',
    summary: 'Open a deep link. An extension link becomes an install task, and runs nothing',
    body: z.object({ url: z.string(), via: LinkRoute.optional() }),
    data: LinkTarget,
  },
  setInstallSecrets: {
    method: 'put',
    path: '/v1/tasks/:taskId/secrets',
    needs: ['agents:manage', 'tasks:approve'],
    summary: 'Give an install task the values of its secrets, before approving it',
    body: InstallSecrets,
  },
  getExtensionLink: {
    method: 'get',
    path: '/v1/extensions/:key/link',
    needs: 'tasks:approve',
    summary: 'A link that installs an extension, without its secrets',
    data: SharedLink,
  },
  searchRegistry: {
    method: 'get',
    path: '/v1/registry/servers',
    needs: 'tasks:approve',
    summary: 'Search the MCP registry by name. Each server comes with links that install it',
    query: z.object({
      search: z.string().max(200).optional(),
      cursor: z.string().max(2000).optional(),
    }),
    data: RegistryPage,
  },
} as const satisfies RouteTable;
