import { Scope } from '../../contracts/identity.ts';
import type { Actor, Role } from '../../contracts/identity.ts';
import { AppError } from '../base/errors.ts';

export { SYSTEM } from '../store/system.ts';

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

/** A narrowed key of an owner's is no admin. */
export function isAdmin({ role, scopes }: Actor): boolean {
  return (role === 'owner' || role === 'admin') && scopes.includes('agents:manage');
}

/** `what` ends the sentence "Only an owner or an admin may". */
export function requireAdmin(actor: Actor, what: string): void {
  if (!isAdmin(actor)) throw new AppError('FORBIDDEN', `Only an owner or an admin may ${what}.`);
}
