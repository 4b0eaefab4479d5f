import type { Tool } from '../mcp/messages.ts';
import { appUri } from '../mcp/resources.ts';
import { present } from '../schema/present.ts';
import { shorten } from '../text.ts';
import type { Access, Api, Definitions, Operation, Schema, Task } from '../types.ts';
import type { Catalog, Entry } from './catalog.ts';
import { offeredInputOf } from './input.ts';

export const SEARCH = 'search_operations';
export const DESCRIBE = 'describe_operation';
export const CALL_READ = 'call_read_operation';
export const CALL_WRITE = 'call_write_operation';

/** A listed tool cannot be expanded later, so its schema has more room than a described one. */
export const TOOL_SCHEMA_TOKENS = 5000;
/** OpenAI's limit. */
const DESCRIPTION_LENGTH = 1024;
const GROUP_LIST_LENGTH = 600;

export function isIdempotent({ access, method }: Operation): boolean {
  return access === 'read' || method === 'PUT' || method === 'DELETE';
}

function annotations(
  access: Access,
  destructive: boolean,
  idempotent: boolean,
): Tool['annotations'] {
  return {
    readOnlyHint: access === 'read',
    destructiveHint: destructive,
    idempotentHint: idempotent,
    openWorldHint: true,
  };
}

/** MCP calls a tool destructive unless it only adds, so one that overwrites is too. */
function mayDestroy({ access, method, id, title }: Operation): boolean {
  if (access !== 'write') return access === 'delete';
  if (method !== 'POST') return true;
  const overwrites = /(\b|_)(update|edit|set|replace|reset|cancel|revoke|merge|archive)/i;
  return overwrites.test(`${id} ${title}`);
}

export function inputSchemaOf(schema: Schema, definitions: Definitions): Tool['inputSchema'] {
  const shown = present(schema, definitions, { tokens: TOOL_SCHEMA_TOKENS }).schema;
  return { type: 'object', properties: {}, required: [], ...shown };
}

export function summaryOf({ title, description, deprecated }: Operation): string {
  const sentence = /[.!?。]$/.test(title) ? title : `${title}.`;
  const text = description?.startsWith(title.replace(/…$/, ''))
    ? description
    : `${sentence} ${description ?? ''}`;
  return `${deprecated ? 'Deprecated. ' : ''}${text}`.trim();
}

export function operationTool(api: Api, entry: Entry, definitions: Definitions): Tool {
  const { operation, group } = entry;
  const { id, title, access, app, paging } = operation;
  return {
    name: id,
    title,
    description: shorten(summaryOf(operation), DESCRIPTION_LENGTH),
    inputSchema: inputSchemaOf(offeredInputOf(operation, definitions), definitions),
    annotations: annotations(access, mayDestroy(operation), isIdempotent(operation)),
    _meta: {
      labels: { category: group, access, complexity: paging ? 'batch' : 'simple' },
      ...(app && { ui: { resourceUri: appUri(api, app.kind) } }),
    },
  };
}

export function taskTool({ id, title, description, access, input }: Task): Tool {
  return {
    name: id,
    title,
    description: shorten(description, DESCRIPTION_LENGTH),
    inputSchema: inputSchemaOf(input, {}),
    annotations: annotations(access, access !== 'read', access === 'read'),
    _meta: { labels: { category: 'tasks', access, complexity: 'complex' } },
  };
}

export function discoveryTools(api: Api): Tool[] {
  const operation = { type: 'string', description: `An id from ${SEARCH}` };
  const args = { type: 'object', description: `As ${DESCRIBE} gives them` };
  const groups = shorten(api.groups.map(({ name }) => name).join(', '), GROUP_LIST_LENGTH);
  const tool = (
    [name, title, description]: [string, string, string],
    properties: Tool['inputSchema']['properties'],
    access: Access = 'read',
  ): Tool => {
    const callsApi = 'arguments' in properties;
    const showsApps =
      callsApi && api.apps.some((kind) => (kind === 'form') === (name === CALL_WRITE));
    return {
      name,
      title,
      description,
      inputSchema: { type: 'object', properties, required: Object.keys(properties).slice(0, 1) },
      annotations: {
        ...annotations(access, access !== 'read', access === 'read'),
        openWorldHint: callsApi,
      },
      _meta: {
        labels: { category: callsApi ? 'operations' : 'discovery', access, complexity: 'simple' },
        ...(showsApps && { ui: { resourceUri: appUri(api, 'auto') } }),
      },
    };
  };
  return [
    tool(
      [
        SEARCH,
        'Search operations',
        `Find operations of ${api.title}, best first. Groups: ${groups}`,
      ],
      {
        query: { type: 'string', description: 'What you want to do, in a few words' },
        limit: { type: 'integer', minimum: 1, maximum: 50, default: 10 },
      },
    ),
    tool([DESCRIBE, 'Describe an operation', "Get an operation's arguments before calling it."], {
      operation,
      expand: { type: 'string', description: 'A part that was left out, e.g. body.address' },
    }),
    tool([CALL_READ, 'Read from the API', 'Call an operation that only reads.'], {
      operation,
      arguments: args,
    }),
    tool(
      [CALL_WRITE, 'Write to the API', 'Call an operation that creates, changes or deletes.'],
      { operation, arguments: args },
      'write',
    ),
  ];
}

export async function listTools(catalog: Catalog, readOnly: boolean): Promise<Tool[]> {
  const { api } = catalog;
  const entries = await catalog.listed();
  const definitions = entries.length > 0 ? await catalog.definitions() : {};
  return [
    ...(api.tools === 'search' ? discoveryTools(api) : []),
    ...api.tasks.map(taskTool),
    ...entries.map((entry) => operationTool(api, entry, definitions)),
  ].filter((tool) => !readOnly || tool.annotations.readOnlyHint);
}

export function instructionsFor({ title, tools }: Api): string {
  const route = `Find an operation with ${SEARCH}, read it with ${DESCRIBE}, then call it.`;
  return [
    `Tools for ${title}.`,
    ...(tools === 'search' ? [route] : []),
    'Pass _fields to keep results small. A result says how to get the rest when there is more.',
  ].join(' ');
}
