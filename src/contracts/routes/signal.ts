import * as z from 'zod';
import {
  NewSignalAgent,
  SignalAgent,
  SignalAgentName,
  SignalContact,
  SignalLinkCode,
  SignalSetup,
  SignalStatus,
} from '../signal.ts';
import type { RouteTable } from './route.ts';

export const signalRoutes = {
  getSignal: {
    method: 'get',
    path: '/v1/signal',
    needs: 'tasks:approve',
    summary: 'The state of the Signal gateway',
    data: SignalStatus,
  },
  setUpSignal: {
    method: 'put',
    path: '/v1/signal',
    needs: 'agents:manage',
    summary: "Name signal-cli's daemon and its number",
    body: SignalSetup,
    data: SignalStatus,
  },
  turnOffSignal: {
    method: 'delete',
    path: '/v1/signal',
    needs: 'agents:manage',
    summary: 'Turn the gateway off. Contacts and chats stay',
  },
  createSignalLink: {
    method: 'post',
    path: '/v1/signal/link',
    needs: 'tasks:approve',
    summary: 'A code that links the phone that sends it to you',
    data: SignalLinkCode,
    status: 201,
    givesSecret: true,
  },
  removeSignalLink: {
    method: 'delete',
    path: '/v1/signal/link',
    needs: 'tasks:approve',
    summary: 'Forget your own phone',
  },
  listSignalContacts: {
    method: 'get',
    path: '/v1/signal/contacts',
    needs: 'agents:manage',
    summary: 'Senders that wait, are paired or were denied',
    data: z.array(SignalContact),
  },
  revokeSignalContact: {
    method: 'delete',
    path: '/v1/signal/contacts/:contactId',
    needs: 'agents:manage',
    summary: 'Forget a sender, who must then pair again',
  },
  listSignalAgents: {
    method: 'get',
    path: '/v1/signal/agents',
    needs: 'agents:manage',
    summary: 'The agents that have a key to the Signal tools',
    data: z.array(SignalAgent),
  },
  addSignalAgent: {
    method: 'post',
    path: '/v1/signal/agents',
    needs: 'agents:manage',
    summary: 'Make a key for an agent',
    body: z.object({ name: SignalAgentName }),
    data: NewSignalAgent,
    status: 201,
    givesSecret: true,
  },
  removeSignalAgent: {
    method: 'delete',
    path: '/v1/signal/agents/:agentId',
    needs: 'agents:manage',
    summary: "Revoke an agent's key",
  },
} as const satisfies RouteTable;
