import { SdkError, SdkErrorCode } from '@modelcontextprotocol/client';
import type { Client, RequestOptions, Tool } from '@modelcontextprotocol/client';
import * as z from 'zod';
import { JsonObject } from '../../../contracts/common.ts';

const MAX_PAGES = 100;

const optional = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);

const LooseTool = z.object({
  name: z.string().min(1),
  title: optional(z.string()),
  description: optional(z.string()),
  inputSchema: JsonObject.catch({}).transform((schema) => ({ ...schema, type: 'object' as const })),
  annotations: optional(JsonObject),
  _meta: optional(JsonObject),
});
const LoosePage = z.object({ tools: z.array(z.unknown()), nextCursor: optional(z.string()) });

/** Every page of a server's tools. */
export async function listTools(client: Client, options: RequestOptions): Promise<Tool[]> {
  if (!client.getServerCapabilities()?.tools) return [];
  try {
    return (await client.listTools(undefined, { ...options, cacheMode: 'bypass' })).tools;
  } catch (error) {
    if (!(error instanceof SdkError) || error.code !== SdkErrorCode.InvalidResult) throw error;
    return listLoosely(client, options);
  }
}

/** The SDK refuses a whole list over one null or one schema without a type, and servers send both. */
async function listLoosely(client: Client, options: RequestOptions): Promise<Tool[]> {
  const tools: Tool[] = [];
  let cursor: string | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const request = { method: 'tools/list', params: { cursor } };
    const page = await client.request(request, LoosePage, options);
    tools.push(...page.tools.flatMap((tool) => LooseTool.safeParse(tool).data ?? []));
    cursor = page.nextCursor;
    if (!cursor) return tools;
  }
  throw new Error(`Its list of tools does not end after ${MAX_PAGES} pages.`);
}
