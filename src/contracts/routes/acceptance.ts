import * as z from 'zod';
import { ProfileChoice } from '../acceptance.ts';
import type { RouteTable } from './route.ts';

export const acceptanceRoutes = {
  listProfiles: {
    method: 'get',
    path: '/v1/profiles',
    needs: 'tasks:approve',
    summary: 'The validation profiles that a chat in this folder can verify its work with',
    query: z.object({ cwd: z.string().min(1).max(4096) }),
    data: z.array(ProfileChoice),
  },
} as const satisfies RouteTable;
