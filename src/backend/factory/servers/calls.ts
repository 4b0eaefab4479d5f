// Requests on their way to a deployed server, from the gateway or from the Servers page.
import type * as mcp from '@modelcontextprotocol/client';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { DeployTarget } from '../../../contracts/stage.ts';
import { ToolResult } from '../../../contracts/tool.ts';
import type { Tool } from '../../../contracts/tool.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { shorten } from '../../base/text.ts';
import { toTool } from '../../extensions/mcp/convert.ts';
import { requireScope } from '../../identity/access.ts';
import type { Factory } from '../factory.ts';
import { requireUnarchived } from '../pipelines/records.ts';
import { liveDeployment } from './deployments.ts';
import { serverNamed } from './status.ts';
import type { Held } from './supervisor.ts';

const PASSED_HEADERS = /^(accept|content-type|mcp-.*)$/;
const RPC_HEADERS = {
  accept: 'application/json, text/event-stream',
  'content-type': 'application/json',
};
const MAX_TOOL_NAME = 100;
/** What a server answers for a tool that it does not have. Anyone can make up names without end. */
const INVALID_PARAMS = -32_602;

export interface McpRequest {
  method: string;
  headers: Iterable<[string, string]>;
  body?: string;
  signal: AbortSignal;
}

interface RpcReply {
  result?: JsonObject;
  error?: { code: number; message: string };
}

function parsed(json: string): JsonObject | undefined {
  try {
    return JSON.parse(json) as JsonObject;
  } catch {
    return undefined;
  }
}

/** The reply is the whole body, or the last event of a stream. */
function replyIn(body: string): RpcReply | undefined {
  return parsed(
    body.startsWith('{')
      ? body
      : (body
          .match(/^data: .*/gm)
          ?.at(-1)
          ?.slice('data: '.length) ?? ''),
  );
}

/** In a large API, the operation says more than the one tool that calls them all. */
function toolCalledBy(message: JsonObject | undefined): string | undefined {
  if (message?.method !== 'tools/call') return undefined;
  const { name, arguments: input } = (message.params ?? {}) as {
    name?: unknown;
    arguments?: JsonObject;
  };
  if (typeof name !== 'string') return undefined;
  const operation = /^call_(read|write)_operation$/.test(name) ? input?.operation : undefined;
  return shorten(typeof operation === 'string' ? operation : name, MAX_TOOL_NAME);
}

function send(
  { origin, token }: Held,
  { method, headers, body, signal }: McpRequest,
): Promise<Response> {
  const passed = [...headers].filter(([name]) => PASSED_HEADERS.test(name));
  return fetch(`${origin}/mcp`, {
    method,
    body,
    signal,
    headers: [...passed, ['authorization', `Bearer ${token}`]],
  }).catch((cause: unknown) => {
    throw new AppError(
      'SERVICE_UNAVAILABLE',
      `The server did not answer: ${messageOf((cause as Error).cause ?? cause)}`,
      { cause },
    );
  });
}

function rpcRequest(method: string, params: object, signal: AbortSignal): McpRequest {
  return {
    method: 'POST',
    headers: Object.entries(RPC_HEADERS),
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    signal,
  };
}

async function resultOf(response: Response): Promise<JsonObject> {
  const { result, error } = replyIn(await response.text()) ?? {};
  if (result) return result;
  throw new AppError(
    'SERVICE_UNAVAILABLE',
    error?.message ?? `The server answered HTTP ${response.status}.`,
  );
}

export async function listToolsOf(server: Held, signal: AbortSignal): Promise<mcp.Tool[]> {
  return (await resultOf(await send(server, rpcRequest('tools/list', {}, signal))))
    .tools as mcp.Tool[];
}

/** The version that is live when a request arrives stays up until its answer has been sent. */
export async function forward(
  factory: Factory,
  actor: Actor,
  name: string,
  target: DeployTarget,
  request: McpRequest,
): Promise<Response> {
  const message = parsed(request.body ?? '');
  // Its tools act with the server's own credentials, which is more than a reader may do.
  const onlyLooks = typeof message?.method === 'string' && message.method !== 'tools/call';
  if (!onlyLooks || !actor.scopes.includes('pipelines:read'))
    requireScope(actor, 'pipelines:write');
  const { store, supervisor } = factory;
  const row = requireUnarchived(await serverNamed(store.db, name));
  const deployment = await liveDeployment(store.db, row.id, target);
  if (!deployment) throw new AppError('NOT_FOUND', `${row.name} is not deployed to ${target}.`);

  const tool = toolCalledBy(message);
  const began = performance.now();
  const open = new DisposableStack();
  const chunks: Uint8Array[] = [];
  open.defer(() => {
    const { result, error } = replyIn(Buffer.concat(chunks).toString()) ?? {};
    const call = {
      milliseconds: performance.now() - began,
      failed: !result || result.isError === true,
    };
    if (tool && error?.code !== INVALID_PARAMS)
      supervisor.recorder.called(deployment, { tool, ...call });
  });
  try {
    const response = await send(open.use(await supervisor.hold(row, deployment)), request);
    const headers = [...response.headers].filter(
      ([header]) => PASSED_HEADERS.test(header) || header === 'allow',
    );
    // A subscription never ends, and must not keep an old or idle version running.
    if (!response.body || message?.method === 'subscriptions/listen') open.dispose();
    const copy = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        if (tool) chunks.push(chunk);
        controller.enqueue(chunk);
      },
    });
    const finish = (): void => open.dispose();
    response.body?.pipeTo(copy.writable, { signal: request.signal }).then(finish, finish);
    return new Response(response.body && copy.readable, { status: response.status, headers });
  } catch (error) {
    open.dispose();
    throw error;
  }
}

export async function listServerTools(
  factory: Factory,
  actor: Actor,
  name: string,
  target: DeployTarget,
  signal: AbortSignal,
): Promise<Tool[]> {
  const { tools } = await resultOf(
    await forward(factory, actor, name, target, rpcRequest('tools/list', {}, signal)),
  );
  return (tools as mcp.Tool[]).map((tool) => toTool(name, tool, ''));
}

export async function callServerTool(
  factory: Factory,
  actor: Actor,
  name: string,
  { target, ...call }: { target: DeployTarget; name: string; arguments: JsonObject },
  signal: AbortSignal,
): Promise<ToolResult> {
  const response = await forward(
    factory,
    actor,
    name,
    target,
    rpcRequest('tools/call', call, signal),
  );
  return ToolResult.parse(await resultOf(response));
}
