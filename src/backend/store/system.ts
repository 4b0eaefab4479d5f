import type { Actor } from '../../contracts/identity.ts';

/** Timers, and the agent asking its questions. It has no scope, so it can decide nothing. */
export const SYSTEM: Actor = {
  id: 'system',
  type: 'system',
  name: 'GooseFactory',
  role: 'agent',
  scopes: [],
};
