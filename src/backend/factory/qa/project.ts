// A built project, as its users reach it: through its files and its tools.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';
import * as z from 'zod';
import type { Bench } from './bench.ts';
import { type CatalogEntry, CREDENTIAL, type OverlayRule } from './mock/contract.ts';
import { type Data, dataOf, listOf } from './mock/data.ts';
import { type ListedTool, Session } from './session.ts';

export const SEARCH_TOOL = 'search_operations';
/** An address that nothing answers at, for a server that is not meant to call any. */
export const NO_API = 'http://127.0.0.1:1';

const Catalog = z.array(
  z.object({
    operation: z.string(),
    method: z.string(),
    path: z.string(),
    aliases: z.record(z.string(), z.string()).optional(),
  }),
);

export async function readCatalog(folder: string): Promise<CatalogEntry[]> {
  return Catalog.parse(JSON.parse(await readFile(join(folder, 'catalog.json'), 'utf8')));
}

/** The generator has accepted the overlay, so its shape is trusted. */
export function readOverlay(text = ''): { rules: OverlayRule[]; addsTools: boolean } {
  const { tools, tasks } = dataOf(parse(text, { merge: true }));
  const rules = Object.entries(dataOf(tools)).map(([key, rule]): OverlayRule => ({
    ...dataOf(rule),
    key,
  }));
  return {
    rules,
    addsTools: Object.keys(dataOf(tasks)).length > 0 || rules.some(({ pin }) => pin),
  };
}

/** Every key and token, but no OAuth client: that would go to the real provider for a token. */
export async function mockCredentials(folder: string): Promise<Record<string, string>> {
  const example = await readFile(join(folder, '.env.example'), 'utf8');
  const names = example.match(/^API_(KEY|TOKEN|USERNAME|PASSWORD)\w*(?==)/gm) ?? [];
  return {
    ...Object.fromEntries(names.map((name) => [name, CREDENTIAL])),
    API_TOKEN_FILE: join(folder, 'no-tokens.json'),
  };
}

export function startServer(
  bench: Bench,
  folder: string,
  variables: Record<string, string>,
): Promise<Session> {
  const args = [join('dist', 'server.mjs')];
  return Session.overStdio(bench, { cmd: process.execPath, args, cwd: folder, variables });
}

/** How an operation is called: as a tool of its own, or through one that calls them all. */
export interface Reach {
  tool: ListedTool;
  description: string;
  needsArguments: boolean;
  inputFor(args: Data): Data;
}

export async function reach(
  session: Session,
  tools: ListedTool[],
  operation: string,
): Promise<Reach> {
  const named = (name: unknown): ListedTool | undefined => tools.find((each) => each.name === name);
  const needs = (schema: unknown): boolean => listOf(dataOf(schema).required).length > 0;
  const own = named(operation);
  if (own) {
    const { description, inputSchema } = own;
    return { tool: own, description, needsArguments: needs(inputSchema), inputFor: (args) => args };
  }
  if (!named(SEARCH_TOOL)) throw new Error(`The server has no tool named ${operation}.`);
  const { text, result } = await session.call('describe_operation', { operation });
  const { callWith, description, inputSchema } = dataOf(result.structuredContent);
  const tool = named(callWith);
  if (!tool) throw new Error(`The server cannot describe ${operation}. ${text}`);
  return {
    tool,
    description: String(description),
    needsArguments: needs(inputSchema),
    inputFor: (args) => ({ operation, arguments: args }),
  };
}
