import { variablesOf } from '../runtime/auth/variables.ts';
import type { Access, AppKind, Operation, Paging, Scheme } from '../runtime/types.ts';
import type { Catalog } from './catalog/catalog.ts';
import type { Description, Format } from './description.ts';

export interface Analysis {
  format: Format;
  operations: Record<Access | 'total', number>;
  auth: { name: string; how: string; variables: string[] }[];
  /** The description names no scheme, so those above are sent only if they are set. */
  isAuthUndeclared: boolean;
  groups: { name: string; operations: number }[];
  paging: { style: Paging['style']; operations: string[] }[];
  rateLimits: { headers: string[]; notes: string[] };
  deprecated: string[];
  apps: { kind: AppKind; operations: string[] }[];
}

function howSent(scheme: Scheme): string {
  if (scheme.kind === 'apiKey') return `An API key in the ${scheme.in} ${scheme.name}`;
  if (scheme.kind === 'basic') return 'A user name and a password (HTTP Basic)';
  if (scheme.kind === 'bearer') return `A token, sent as ${scheme.prefix ?? 'Bearer'}`;
  const flows = [
    scheme.clientCredentials && 'client credentials',
    scheme.authorizationUrl && 'authorization code',
    scheme.deviceUrl && 'device code',
    scheme.discoveryUrl && 'OpenID Connect',
  ];
  return `OAuth 2 (${flows.filter(Boolean).join(', ') || 'a given token'})`;
}

function idsBy<Key>(
  operations: Operation[],
  keyOf: (operation: Operation) => Key | undefined,
): [Key, string[]][] {
  return [...Map.groupBy(operations, keyOf)].flatMap(([key, all]) =>
    key === undefined ? [] : [[key, all.map(({ id }) => id)]],
  );
}

function rateLimitsOf({ description = '', drafts }: Description): Analysis['rateLimits'] {
  const headers = drafts
    .flatMap((draft) => draft.responseHeaders ?? [])
    .filter((name) => /rate-?limit|retry-after|quota/.test(name));
  const topic =
    /rate.?limit|throttl|(requests|calls) (per|a|an|each|\/) ?(second|minute|hour|day)/i;
  const notes = description.split(/(?<=[.!?]) /).filter((sentence) => topic.test(sentence));
  return { headers: [...new Set(headers)].sort(), notes: notes.slice(0, 5) };
}

export function analyse(catalog: Catalog, description: Description): Analysis {
  const operations = catalog.groups
    .flatMap((group) => group.operations)
    .filter(({ hidden }) => !hidden);
  const count = (access: Access): number =>
    operations.filter((each) => each.access === access).length;
  return {
    format: catalog.format,
    operations: {
      total: operations.length,
      read: count('read'),
      write: count('write'),
      delete: count('delete'),
    },
    auth: Object.entries(catalog.schemes).map(([name, scheme]) => ({
      name,
      how: howSent(scheme),
      variables: variablesOf(scheme),
    })),
    isAuthUndeclared: Object.keys(description.schemes).length === 0,
    groups: catalog.groups.map(({ name, operations: all }) => ({ name, operations: all.length })),
    paging: idsBy(operations, ({ paging }) => paging?.style).map(([style, ids]) => ({
      style,
      operations: ids,
    })),
    rateLimits: rateLimitsOf(description),
    deprecated: operations.filter(({ deprecated }) => deprecated).map(({ id }) => id),
    apps: idsBy(operations, ({ app }) => app?.kind).map(([kind, ids]) => ({
      kind,
      operations: ids,
    })),
  };
}
