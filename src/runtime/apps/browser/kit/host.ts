// The page's side of MCP Apps: JSON-RPC with the host, over postMessage.
import { isObject, type JsonObject } from '../../../json.ts';
import type { Tool, ToolResult } from '../../../mcp/messages.ts';

const PROTOCOL_VERSION = '2026-01-26';
const METHOD_NOT_FOUND = -32601;

interface HostContext {
  theme?: string;
  styles?: { variables?: Record<string, string | undefined> };
  locale?: string;
  timeZone?: string;
  toolInfo?: { tool: Partial<Tool> };
}

interface Message {
  id?: number | string;
  method?: string;
  params?: JsonObject;
  result?: unknown;
  error?: { message: string };
}

export interface Listeners {
  onInput: (input: JsonObject) => void;
  onResult: (result: ToolResult) => void;
}

export const context: HostContext = {};

const waiting = new Map<Message['id'], (reply: Message) => void>();
let lastId = 0;

function send(message: object): void {
  parent.postMessage({ jsonrpc: '2.0', ...message }, '*');
}

export function request(method: string, params: object): Promise<unknown> {
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, ({ result, error }) =>
      error ? reject(new Error(error.message)) : resolve(result),
    );
    send({ id: lastId, method, params });
  });
}

function failure(text: string): ToolResult {
  return { content: [{ type: 'text', text }], isError: true };
}

/** A host's refusal comes back as a failed result too. */
export function callTool(name: string, input: JsonObject): Promise<ToolResult> {
  return request('tools/call', { name, arguments: input }).then(
    (result) => result as ToolResult,
    (error: Error) => failure(error.message),
  );
}

export function textOf({ content = [] }: ToolResult): string {
  return content.flatMap((block) => (block.type === 'text' ? block.text : [])).join('\n');
}

function follow(changes: HostContext): void {
  Object.assign(context, changes);
  const { style } = document.documentElement;
  if (changes.theme) style.colorScheme = changes.theme;
  for (const [name, value] of Object.entries(changes.styles?.variables ?? {})) {
    if (name.startsWith('--')) style.setProperty(name, value ?? null);
  }
}

function receive(message: Message, listeners: Listeners): void {
  const { id, method, params = {} } = message;
  if (method === undefined) {
    waiting.get(id)?.(message);
    waiting.delete(id);
  } else if (method === 'ui/notifications/tool-input') {
    listeners.onInput(isObject(params.arguments) ? params.arguments : {});
  } else if (method === 'ui/notifications/tool-result') {
    listeners.onResult(params as ToolResult);
  } else if (method === 'ui/notifications/tool-cancelled') {
    listeners.onResult(failure(String(params.reason ?? 'The call was cancelled.')));
  } else if (method === 'ui/notifications/host-context-changed') {
    follow(params);
  } else if (method === 'ping' || method === 'ui/resource-teardown') {
    send({ id, result: {} });
  } else if (id !== undefined) {
    send({ id, error: { code: METHOD_NOT_FOUND, message: `Unknown method: ${method}` } });
  }
}

export async function connect(name: string, listeners: Listeners): Promise<void> {
  addEventListener('message', ({ source, data }) => {
    if (source === parent && isObject(data)) receive(data, listeners);
  });
  const { hostContext = {} } = (await request('ui/initialize', {
    protocolVersion: PROTOCOL_VERSION,
    appInfo: { name, version: '1' },
    appCapabilities: {},
  })) as { hostContext?: HostContext };
  follow(hostContext);
  send({ method: 'ui/notifications/initialized', params: {} });
  new ResizeObserver(() => {
    const height = Math.ceil(document.body.getBoundingClientRect().height);
    send({ method: 'ui/notifications/size-changed', params: { height } });
  }).observe(document.body);
}
