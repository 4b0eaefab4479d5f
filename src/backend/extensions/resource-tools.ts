import * as z from 'zod';
import type { JsonObject } from '../../contracts/common.ts';
import type { ExtensionResource } from '../../contracts/extension.ts';
import type { ContentBlock, Tool, ToolResult } from '../../contracts/tool.ts';
import { messageOf, parseInput } from '../base/errors.ts';
import { oneLine } from '../base/text.ts';
import type { Connection } from './connection.ts';
import type { CallContext } from './toolbox.ts';

const EXTENSION = 'extensionmanager';

const Listing = z.object({ extension_name: z.string().nullish() });
const Reading = z.object({ uri: z.string(), extension_name: z.string() });

function resourceTool(name: string, description: string, schema: JsonObject): Tool {
  return {
    id: `${EXTENSION}__${name}`,
    extension: EXTENSION,
    name,
    description,
    inputSchema: { type: 'object', ...schema },
    annotations: { readOnlyHint: true },
  };
}

/** How the model reaches resources, under Goose's names. */
export const RESOURCE_TOOLS: readonly Tool[] = [
  resourceTool(
    'list_resources',
    'Lists the resources (files, records and other data) that extensions offer, with their URIs.',
    { properties: { extension_name: { type: 'string', description: 'Only this extension.' } } },
  ),
  resourceTool('read_resource', 'Reads a resource of an extension by its URI.', {
    properties: { uri: { type: 'string' }, extension_name: { type: 'string' } },
    required: ['uri', 'extension_name'],
  }),
];

/** `offering` are the connections that have resources. */
export async function callResourceTool(
  name: string,
  input: JsonObject,
  offering: readonly Connection[],
  context: CallContext,
): Promise<ToolResult> {
  if (name === 'read_resource') {
    const { uri, extension_name: key } = parseInput(Reading, input);
    const content = await named(key, offering).use(context.signal, (session) =>
      session.readResource(uri, context),
    );
    return { content: content.map(forModel) };
  }
  const { extension_name: key } = parseInput(Listing, input);
  const connections = key ? [named(key, offering)] : offering;
  const lists = await Promise.all(connections.map((connection) => list(connection, context)));
  return { content: [{ type: 'text', text: lists.join('\n\n') }] };
}

function named(key: string, offering: readonly Connection[]): Connection {
  const connection = offering.find(({ spec }) => spec.key === key);
  if (connection) return connection;
  const keys = offering.map(({ spec }) => spec.key).join(', ');
  throw new Error(`No extension named "${key}" has resources. These do: ${keys}.`);
}

async function list(connection: Connection, context: CallContext): Promise<string> {
  const heading = `Extension ${connection.spec.key}:`;
  try {
    const resources = await connection.use(context.signal, (session) =>
      session.listResources(context),
    );
    // A ui:// resource is an app's page, for the window and not for the model.
    const lines = resources.filter(({ uri }) => !uri.startsWith('ui://')).map(describe);
    return [heading, ...(lines.length > 0 ? lines : ['(none)'])].join('\n');
  } catch (error) {
    context.signal.throwIfAborted();
    return `${heading}\n(could not be listed: ${messageOf(error)})`;
  }
}

function describe({ uri, isTemplate, name, description, mimeType }: ExtensionResource): string {
  const facts = [name, mimeType, isTemplate && 'a template: fill in the braces'].filter(Boolean);
  return oneLine(`- ${uri} (${facts.join(', ')}) ${description ?? ''}`);
}

function forModel(block: ContentBlock): ContentBlock {
  if (block.type !== 'resource') return block;
  const { blob: data, mimeType } = block.resource;
  return data && mimeType?.startsWith('image/') ? { type: 'image', data, mimeType } : block;
}
