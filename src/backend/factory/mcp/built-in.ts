import type { Actor } from '../../../contracts/identity.ts';
import type { Queue } from '../../decisions/answering.ts';
import type { BuiltIn } from '../../extensions/builtins/built-in.ts';
import { ROLE_SCOPES, SYSTEM } from '../../identity/access.ts';
import { actorOf } from '../../identity/users.ts';
import { decidingTools } from './deciding-tools.ts';
import type { OpenDesk } from './desk.ts';
import { factoryPrompts } from './prompts.ts';
import { readingTools } from './reading-tools.ts';
import { factoryResources, watchResources } from './resources.ts';
import { reviewPage, reviewTools } from './review-tools.ts';
import { workingTools } from './working-tools.ts';

const ONLOOKER: Actor = { ...SYSTEM, role: 'viewer', scopes: ROLE_SCOPES.viewer };

/** It acts as `client`, or in a chat as the person whose chat that is. */
export function factoryBuiltIn(queueOf: () => Queue, client?: Actor): BuiltIn {
  const open: OpenDesk = async ({ personId }) => {
    const queue = queueOf();
    return {
      ...queue,
      actor: client ?? (personId ? await actorOf(queue.store.db, personId) : ONLOOKER),
    };
  };
  return {
    instructions:
      'The factory turns API descriptions into MCP servers, through gates that a person approves. For "what needs me?" get the pending tasks. For "ship it" approve the gate that waits. The person confirms each approval, rejection and deployment.',
    bareNames: true,
    tools: [
      ...readingTools(open),
      ...decidingTools(open),
      ...workingTools(open),
      ...reviewTools(open, !client),
    ],
    prompts: factoryPrompts(open),
    resources: [...factoryResources(open), reviewPage],
    watch: (changed) => watchResources(queueOf().store, changed),
  };
}
