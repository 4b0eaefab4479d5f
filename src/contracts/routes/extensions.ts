import * as z from 'zod';
import { Extension, ExtensionDetail, ExtensionInput, PromptMessage } from '../extension.ts';
import { ContentBlock, Tool } from '../tool.ts';
import type { RouteTable } from './route.ts';

const cwd = z
  .string()
  .min(1)
  .max(4096)
  .optional()
  .meta({ description: 'The folder that local servers start in. The home folder by default.' });
const InFolder = z.object({ cwd });

export const extensionRoutes = {
  listTools: {
    method: 'get',
    path: '/v1/tools',
    needs: 'tasks:approve',
    summary: 'The tools that a chat in this folder can call',
    query: InFolder,
    data: z.array(Tool),
  },
  listExtensions: {
    method: 'get',
    path: '/v1/extensions',
    needs: 'tasks:approve',
    summary: 'List extensions. Given a folder, the enabled ones begin to start in it',
    query: InFolder,
    data: z.array(Extension),
  },
  addExtension: {
    method: 'post',
    path: '/v1/extensions',
    needs: ['agents:manage', 'tasks:approve'],
    summary: 'Add an extension to the config file, enabled',
    body: ExtensionInput,
    data: Extension,
    status: 201,
  },
  getExtension: {
    method: 'get',
    path: '/v1/extensions/:key',
    needs: 'tasks:approve',
    summary: 'An extension with its tools, prompts, resources and stderr',
    data: ExtensionDetail,
  },
  updateExtension: {
    method: 'put',
    path: '/v1/extensions/:key',
    needs: 'agents:manage',
    summary: 'Edit an extension. Fields of its entry that are not named here stay',
    body: ExtensionInput,
    data: Extension,
  },
  toggleExtension: {
    method: 'patch',
    path: '/v1/extensions/:key',
    needs: 'agents:manage',
    summary: 'Enable or disable an extension',
    body: z.object({ enabled: z.boolean() }),
    data: Extension,
  },
  removeExtension: {
    method: 'delete',
    path: '/v1/extensions/:key',
    needs: 'agents:manage',
    summary: 'Remove an extension and the secrets stored for it',
  },
  testExtension: {
    method: 'post',
    path: '/v1/extensions/:key/test',
    needs: ['agents:manage', 'tasks:approve'],
    summary: 'Start an extension afresh, enabled or not, and tell how that went',
    body: InFolder,
    data: ExtensionDetail,
  },
  signInToExtension: {
    method: 'post',
    path: '/v1/extensions/:key/sign-in',
    needs: 'agents:manage',
    summary: 'Begin an OAuth sign-in. Open `url` in a browser; null means that none is needed',
    data: z.object({ url: z.string().nullable() }),
  },
  signOutOfExtension: {
    method: 'delete',
    path: '/v1/extensions/:key/sign-in',
    needs: 'agents:manage',
    summary: "Forget an extension's OAuth tokens",
  },
  getExtensionPrompt: {
    method: 'post',
    path: '/v1/extensions/:key/prompt',
    needs: 'tasks:approve',
    summary: "The messages of an extension's prompt",
    body: z.object({
      name: z.string().min(1).max(500),
      arguments: z.record(z.string(), z.string()).optional(),
      cwd,
    }),
    data: z.array(PromptMessage),
  },
  readExtensionResource: {
    method: 'get',
    path: '/v1/extensions/:key/resource',
    needs: 'tasks:approve',
    summary: "The contents of an extension's resource",
    query: z.object({ uri: z.string().min(1).max(4096), cwd }),
    data: z.array(ContentBlock),
  },
} as const satisfies RouteTable;
