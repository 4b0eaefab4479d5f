import { INVALID_PARAMS, ProtocolError } from '../errors.ts';
import type { JsonObject } from '../json.ts';
import type { Catalog } from '../tools/catalog.ts';
import type { Api, AppKind } from '../types.ts';

const APP_TYPE = 'text/html;profile=mcp-app';

/** `auto` draws whichever kind a result names, for the tools that reach many operations. */
export type PageKind = AppKind | 'auto';

export function appUri(api: Api, kind: PageKind): string {
  return `ui://${api.name}/${kind}`;
}

function pageKinds(api: Api): PageKind[] {
  return api.tools === 'search' && api.apps.length > 0 ? ['auto', ...api.apps] : api.apps;
}

const overviewUri = (api: Api): string => `api://${api.name}/overview`;

export function listResources(api: Api): JsonObject[] {
  return [
    {
      uri: overviewUri(api),
      name: 'overview',
      description: `What ${api.title} does, and its groups of operations.`,
      mimeType: 'text/markdown',
    },
    ...pageKinds(api).map((kind) => ({
      uri: appUri(api, kind),
      name: `${kind}-app`,
      description: `The ${kind} view of a result.`,
      mimeType: APP_TYPE,
    })),
  ];
}

export async function overview(catalog: Catalog): Promise<string> {
  const { api } = catalog;
  const entries = await catalog.visible();
  const groups = api.groups.flatMap(({ name, description }) => {
    const count = entries.filter(({ group }) => group === name).length;
    return count > 0 ? [`- ${name} (${count})${description ? `: ${description}` : ''}`] : [];
  });
  return [`# ${api.title} ${api.version}`, api.description, '## Operations', groups.join('\n')]
    .filter(Boolean)
    .join('\n\n');
}

export async function readResource(catalog: Catalog, uri: string): Promise<JsonObject> {
  const { api } = catalog;
  if (uri === overviewUri(api)) {
    return { uri, mimeType: 'text/markdown', text: await overview(catalog) };
  }
  const kind = pageKinds(api).find((each) => appUri(api, each) === uri);
  if (!kind) throw new ProtocolError(INVALID_PARAMS, `Resource not found: ${uri}`, { uri });
  const { appPage } = await import('../apps/pages.ts');
  return { uri, mimeType: APP_TYPE, text: appPage(kind) };
}
