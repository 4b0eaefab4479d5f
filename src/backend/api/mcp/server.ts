// A built-in as an MCP server for other clients, in either era of the protocol.
import { createHash } from 'node:crypto';
import {
  CLIENT_CAPABILITIES_META_KEY,
  inputRequired,
  ProtocolError,
  ProtocolErrorCode,
  Server,
} from '@modelcontextprotocol/server';
import type {
  CallToolResult,
  ClientCapabilities,
  PromptMessage,
  ServerContext,
} from '@modelcontextprotocol/server';
import * as z from 'zod';
import { AppError } from '../../base/errors.ts';
import { inBackground } from '../../base/log.ts';
import { VERSION } from '../../base/product.ts';
import type { BuiltIn, Confirmation, Workplace } from '../../extensions/builtins/built-in.ts';
import {
  readResource,
  runTool,
  toolNamed,
  writePrompt,
} from '../../extensions/builtins/requests.ts';

const MAX_SUBSCRIPTIONS = 1000;
const Accepted = z.object({ action: z.literal('accept') });

export interface Serving {
  name: string;
  builtIn: BuiltIn;
  place: Workplace;
  /** Who stands for the person: the host before each call, an elicitation, or only the queue. */
  confirmedBy: 'host' | 'elicitation' | 'queue';
  /** Who picks the updates that a client gets. A server that lives for one request sends none. */
  updates: 'subscribed' | 'all' | 'none';
}

async function asProtocol<Value>(answer: () => Promise<Value> | Value): Promise<Value> {
  try {
    return await answer();
  } catch (error) {
    throw error instanceof AppError
      ? new ProtocolError(ProtocolErrorCode.InvalidParams, error.message)
      : error;
  }
}

function canShowForm(server: Server, { mcpReq }: ServerContext): boolean {
  const envelope = mcpReq.envelope as Record<string, ClientCapabilities> | undefined;
  const { elicitation } =
    envelope?.[CLIENT_CAPABILITIES_META_KEY] ?? server.getClientCapabilities() ?? {};
  return Boolean(elicitation && (elicitation.form ?? !elicitation.url));
}

function serveTools(server: Server, { builtIn, place, confirmedBy }: Serving): void {
  server.setRequestHandler('tools/list', () => ({
    tools: builtIn.tools.map(({ name, title, description, inputSchema, annotations, meta }) => ({
      name,
      title,
      description,
      inputSchema,
      annotations,
      _meta: meta,
    })),
  }));
  server.setRequestHandler('tools/call', async ({ params }, context) => {
    const { signal, inputResponses } = context.mcpReq;
    let unanswered: ReturnType<typeof inputRequired> | undefined;
    const confirm = async (message: string): Promise<Confirmation> => {
      if (confirmedBy === 'host') return 'yes';
      if (confirmedBy === 'queue' || !canShowForm(server, context)) return 'unasked';
      // An answer holds only for the words that were shown.
      const key = `confirm-${createHash('sha256').update(message).digest('hex').slice(0, 16)}`;
      const answer = inputResponses?.[key];
      if (answer) return Accepted.safeParse(answer).success ? 'yes' : 'no';
      const request = inputRequired.elicit({
        message,
        requestedSchema: { type: 'object', properties: {} },
      });
      unanswered = inputRequired({ inputRequests: { [key]: request } });
      return 'no';
    };
    const tool = await asProtocol(() => toolNamed(builtIn, params.name));
    const result = await runTool(tool, params.arguments ?? {}, {
      ...place,
      signal,
      confirm,
      print: () => {},
    });
    return unanswered ?? (result as CallToolResult);
  });
}

function serveResources(server: Server, { builtIn, updates }: Serving): void {
  const listed = (isTemplate: boolean) =>
    builtIn.resources?.filter((each) => each.isTemplate === isTemplate) ?? [];
  server.setRequestHandler('resources/list', () => ({
    resources: listed(false).map(({ uri, name, mimeType }) => ({ uri, name, mimeType })),
  }));
  server.setRequestHandler('resources/templates/list', () => ({
    resourceTemplates: listed(true).map(({ uri, name, mimeType }) => ({
      uriTemplate: uri,
      name,
      mimeType,
    })),
  }));
  server.setRequestHandler('resources/read', ({ params }) =>
    asProtocol(async () => ({ contents: [await readResource(builtIn, params.uri, {})] })),
  );

  const subscribed = new Set<string>();
  server.setRequestHandler('resources/subscribe', ({ params }) => {
    if (subscribed.size >= MAX_SUBSCRIPTIONS)
      throw new ProtocolError(
        ProtocolErrorCode.InvalidParams,
        `A client may have ${MAX_SUBSCRIPTIONS} subscriptions.`,
      );
    subscribed.add(params.uri);
    return {};
  });
  server.setRequestHandler('resources/unsubscribe', ({ params }) => {
    subscribed.delete(params.uri);
    return {};
  });
  if (updates === 'none') return;
  // oxlint-disable-next-line unicorn/prefer-add-event-listener -- the SDK has only this property
  server.onclose = builtIn.watch?.((uri) => {
    const isWanted = updates === 'all' || subscribed.has(uri);
    if (isWanted && server.transport)
      inBackground('Sending an update', server.sendResourceUpdated({ uri }));
  });
}

function servePrompts(server: Server, { builtIn }: Serving): void {
  server.setRequestHandler('prompts/list', () => ({
    prompts: builtIn.prompts?.map(({ write: _write, ...prompt }) => prompt) ?? [],
  }));
  server.setRequestHandler('prompts/get', ({ params }) =>
    asProtocol(async () => ({
      messages: (await writePrompt(
        builtIn,
        params.name,
        params.arguments ?? {},
        {},
      )) as PromptMessage[],
    })),
  );
}

export function createMcpServer(serving: Serving): Server {
  const { instructions, prompts, resources } = serving.builtIn;
  const capabilities = {
    tools: {},
    prompts: prompts && {},
    resources: resources && { subscribe: true },
  };
  const server = new Server(
    { name: `goosefactory-${serving.name}`, version: VERSION },
    { instructions, capabilities },
  );
  serveTools(server, serving);
  if (resources) serveResources(server, serving);
  if (prompts) servePrompts(server, serving);
  return server;
}
