import * as z from 'zod';
import { PermissionLevel, StandingRule, ToolPermission } from '../permission.ts';
import { FolderListing, Settings, SettingsChange } from '../settings.ts';
import type { RouteTable } from './route.ts';

export const settingsRoutes = {
  getSettings: {
    method: 'get',
    path: '/v1/settings',
    needs: 'tasks:approve',
    summary: 'What a new chat starts with',
    data: Settings,
  },
  updateSettings: {
    method: 'patch',
    path: '/v1/settings',
    needs: 'agents:manage',
    summary: 'Save defaults to the config file',
    body: SettingsChange,
    data: Settings,
  },
  listFolders: {
    method: 'get',
    path: '/v1/folders',
    needs: 'tasks:approve',
    summary: 'The folders inside a folder, for picking one in a browser',
    query: z.object({ path: z.string().min(1).max(4096) }),
    data: FolderListing,
  },
  findPaths: {
    method: 'get',
    path: '/v1/paths',
    needs: 'tasks:approve',
    summary: 'The files and folders below a folder that best match a few letters, for a mention',
    query: z.object({ cwd: z.string().min(1).max(4096), search: z.string().max(500).default('') }),
    data: z.array(z.string()),
  },
  listPermissions: {
    method: 'get',
    path: '/v1/permissions',
    needs: 'tasks:approve',
    summary: 'The tools that have a permission of their own',
    data: z.array(ToolPermission),
  },
  setPermission: {
    method: 'put',
    path: '/v1/permissions',
    needs: 'agents:manage',
    summary: 'Allow, ask for or deny a tool. A null level leaves it to the mode',
    body: z.object({ toolId: z.string().min(1).max(500), level: PermissionLevel.nullable() }),
    data: z.array(ToolPermission),
  },
  listRules: {
    method: 'get',
    path: '/v1/rules',
    needs: 'tasks:read',
    summary: 'List the standing rules',
    data: z.array(StandingRule),
  },
  resumeRule: {
    method: 'post',
    path: '/v1/rules/:ruleId/resume',
    needs: 'tasks:approve',
    summary: 'Put a suspended rule back in force',
    data: StandingRule,
  },
  revokeRule: {
    method: 'delete',
    path: '/v1/rules/:ruleId',
    needs: 'tasks:approve',
    summary: 'Revoke a standing rule',
  },
} as const satisfies RouteTable;
