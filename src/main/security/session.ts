import type { Session } from 'electron';
import { isWindowPage } from './addresses.ts';

const GRANTED = new Set([
  'clipboard-sanitized-write',
  // Newer Chromiums ask before a page reaches loopback, under either name.
  'local-network-access',
  'loopback-network',
]);

interface Asker {
  isMainFrame: boolean;
  requestingUrl?: string;
}

function isGranted(permission: string, { isMainFrame, requestingUrl = '' }: Asker): boolean {
  return GRANTED.has(permission) && isMainFrame && isWindowPage(requestingUrl);
}

/** Electron grants every permission unless it is told otherwise. */
export function restrictSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, answer, asker) =>
    answer(isGranted(permission, asker)),
  );
  session.setPermissionCheckHandler((_contents, permission, _origin, asker) =>
    isGranted(permission, asker),
  );
  // Elsewhere the spell checker downloads its dictionaries from Google, even when it is off.
  if (process.platform !== 'darwin') session.setSpellCheckerLanguages([]);
}
