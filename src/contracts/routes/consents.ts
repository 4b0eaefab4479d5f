import * as z from 'zod';
import { Consent } from '../people.ts';
import type { RouteTable } from './route.ts';

export const consentRoutes = {
  getConsent: {
    method: 'get',
    path: '/v1/consents/:consentId',
    needs: 'pipelines:read',
    summary: 'What an MCP client asks for. Only the browser that it opened can read this',
    data: Consent,
  },
  answerConsent: {
    method: 'post',
    path: '/v1/consents/:consentId',
    needs: 'pipelines:read',
    summary: 'Let an MCP client act as you, or not. Then send the browser to `url`',
    body: z.object({ answer: z.enum(['allow', 'allow_reading', 'deny']) }),
    data: z.object({ url: z.string() }),
  },
} as const satisfies RouteTable;
