// The extensions of a chat that may run no command and open no path.
import { needsShell } from '../identity/confinement.ts';
import type { Entry } from './config/entries.ts';
import { isRemote, specId } from './config/spec.ts';
import type { ServerSpec } from './config/spec.ts';

/** A built-in that is not named here is kept from such a chat. */
const HARMLESS = new Set([
  'autovisualiser',
  'chatrecall',
  'extensionmanager',
  'factory',
  'scheduler',
  'summon',
  'todo',
]);

/** What an admin has configured is for everyone. A chat's own server must be remote, and get no secret. */
export function isAllowedConfined(spec: ServerSpec, configured: readonly Entry[]): boolean {
  if (spec.type === 'builtin') return HARMLESS.has(spec.key);
  const isOurs = (entry: Entry): boolean =>
    entry.enabled && entry.spec !== undefined && specId(entry.spec) === specId(spec);
  if (configured.some(isOurs)) return true;
  // Saved secrets and sign-ins go by the key.
  const borrowsKey = configured.some(({ key }) => key === spec.key);
  return (
    isRemote(spec) && !borrowsKey && !spec.socket && !spec.clientSecretKey && !spec.envKeys.length
  );
}

export function refusalOf({ key }: ServerSpec): Error {
  return needsShell(`The extension ${key}`);
}
