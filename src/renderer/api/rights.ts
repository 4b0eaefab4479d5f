// Who is signed in, as their access token says. It only shapes the window: the server does the checking.
import type { Role, Scope } from '../../contracts/identity.ts';
import { createStore, useSelected } from '../lib/store.ts';

export interface Rights {
  sub: string;
  role: Role;
  scopes: Scope[];
  /** They may use the server's shell and folders. */
  shell: boolean;
  team: boolean;
}

/** Null until the first token has come. The desktop, whose person may do all, does not wait for it. */
export const rights = createStore<Rights | null>(null);

export function noteRights(accessToken: string): void {
  const claims = accessToken.split('.')[1] ?? '';
  const bytes = Uint8Array.from(atob(claims.replaceAll('-', '+').replaceAll('_', '/')), (each) =>
    each.charCodeAt(0),
  );
  const { sub, role, scopes, shell, team } = JSON.parse(new TextDecoder().decode(bytes)) as Rights;
  const next = { sub, role, scopes, shell, team };
  if (JSON.stringify(next) !== JSON.stringify(rights.get())) rights.set(next);
}

export function may(scope: Scope): boolean {
  return rights.get()?.scopes.includes(scope) ?? true;
}

export function useMay(scope: Scope): boolean {
  return useSelected(rights, () => may(scope));
}

export function useMyId(): string | undefined {
  return useSelected(rights, (mine) => mine?.sub);
}

export function useIsTeam(): boolean {
  return useSelected(rights, (mine) => mine?.team ?? false);
}

export function useHasShell(): boolean {
  return useSelected(rights, (mine) => mine?.shell ?? true);
}
