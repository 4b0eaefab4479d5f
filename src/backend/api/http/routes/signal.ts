import type { signalRoutes } from '../../../../contracts/routes/signal.ts';
import type { Channels } from '../../../channels/channels.ts';
import { addAgent, listAgents, removeAgent } from '../../../channels/signal/agents.ts';
import {
  createLinkCode,
  listContacts,
  revokeContact,
  unlink,
} from '../../../channels/signal/pairing.ts';
import { getSignal, setUpSignal } from '../../../channels/signal/status.ts';
import type { Handlers } from '../handlers.ts';

export function signalHandlers(channels: Channels): Handlers<typeof signalRoutes> {
  const { store } = channels;
  return {
    getSignal: ({ actor }) => getSignal(channels, actor),
    async setUpSignal({ actor, body }) {
      await setUpSignal(channels, actor, body);
      return getSignal(channels, actor);
    },
    turnOffSignal: ({ actor }) => setUpSignal(channels, actor, null),
    createSignalLink: ({ actor }) => createLinkCode(store, actor),
    removeSignalLink: ({ actor }) => unlink(store, actor),
    listSignalContacts: ({ actor }) => listContacts(store, actor),
    revokeSignalContact: ({ actor, params }) => revokeContact(store, actor, params.contactId),
    listSignalAgents: ({ actor }) => listAgents(store, actor),
    addSignalAgent: ({ actor, body }) => addAgent(store, actor, body.name),
    removeSignalAgent: ({ actor, params }) => removeAgent(store, actor, params.agentId),
  };
}
