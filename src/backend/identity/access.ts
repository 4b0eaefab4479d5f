import { Scope } from '../../contracts/identity.ts';
import type { Actor, Role } from '../../contracts/identity.ts';
import { AppError } from '../base/errors.ts';

const ALL = Scope.options;

export const ROLE_SCOPES: Record<Role, Scope[]> = {
  owner: ALL,
  admin: ALL,
  operator: ALL.filter((scope) => scope !== 'deploy:production' && scope !== 'agents:manage'),
  viewer: ALL.filter((scope) => scope.endsWith(':read') && scope !== 'audit:read'),
  agent: [
    'pipelines:read',
    'pipelines:write',
    'assets:read',
    'assets:write',
    'tasks:read',
    'feedback:read',
    'learning:read',
  ],
};

/** Timers, and the agent asking its questions. It has no scope, so it can decide nothing. */
export const SYSTEM: Actor = {
  id: 'system',
  type: 'system',
  name: 'GooseFactory',
  role: 'agent',
  scopes: [],
};

export function requireScope(actor: Actor, scope: Scope): void {
  if (actor.scopes.includes(scope)) return;
  throw new AppError('FORBIDDEN', `This needs the scope ${scope}, which ${actor.name} lacks.`, {
    details: { scope },
  });
}

/** A chat can run whatever its person approves, so chatting needs the right to approve. */
export function requireChatting(actor: Actor): void {
  requireScope(actor, 'tasks:approve');
}

/** Models, extensions and permissions shape every chat. */
export function requireManaging(actor: Actor): void {
  requireScope(actor, 'agents:manage');
}
