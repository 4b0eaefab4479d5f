import type { ChatSetup } from '../../contracts/chat-setup.ts';
import type { JsonObject } from '../../contracts/common.ts';
import type { ExtensionResource } from '../../contracts/extension.ts';
import type { ContentBlock, Tool, ToolPreview, ToolResult } from '../../contracts/tool.ts';
import type { Unsubscribe } from '../base/emitter.ts';

/** A server that one chat brings along, as an editor does over ACP. */
export type ChatServer =
  | { type: 'stdio'; name: string; cmd: string; args: string[]; envs: Record<string, string> }
  | { type: 'streamable_http' | 'sse'; name: string; uri: string; headers: Record<string, string> };

export type OwnExtensions = Pick<
  ChatSetup,
  'extensions' | 'ownExtensionsOnly' | 'onlyExtensions' | 'alsoExtensions' | 'withoutExtensions'
>;

export interface ToolboxOptions {
  cwd: string;
  own?: OwnExtensions;
  /** Added to the configured extensions, replacing any of the same key. */
  servers?: readonly ChatServer[];
}

export interface Inventory {
  /** In a stable order. App-only tools are left out. */
  tools: readonly Tool[];
  instructions: readonly { extension: string; text: string }[];
  /** Enabled extensions that are not running, each with a cause that a person can act on. */
  failures: readonly { extension: string; message: string }[];
}

export interface CallProgress {
  output?: string;
  progress?: number;
  total?: number;
  message?: string;
}

export type Elicitation =
  { message: string; requestedSchema: JsonObject } | { message: string; url: string };

export type ElicitationAnswer =
  { action: 'accept'; content?: JsonObject } | { action: 'decline' | 'cancel' };

export interface SamplingRequest {
  systemPrompt?: string;
  messages: {
    role: 'user' | 'assistant';
    content: ({ type: 'text'; text: string } | { type: 'image'; data: string; mimeType: string })[];
  }[];
  maxTokens: number;
  temperature?: number;
}

export interface SamplingAnswer {
  text: string;
  model: string;
  stopReason: 'endTurn' | 'maxTokens';
}

/** What a built-in may know of the chat that calls it, and do there. */
export interface CallingChat {
  chatId: string;
  callId: string;
  /** Outlasts the call. */
  turnSignal: AbortSignal;
  /** Tells when the chat is deleted, by any process, or a subagent has finished. */
  whenEnded(listener: () => void): Unsubscribe;
  tools(): Promise<readonly Tool[]>;
  /** Another extension's tool, through the same permission check as the model's own calls. */
  callTool(toolId: string, input: JsonObject): Promise<ToolResult>;
}

export interface CallContext {
  chat?: CallingChat;
  /** The user whose chat makes the call. */
  personId?: string;
  signal: AbortSignal;
  onProgress(progress: CallProgress): void;
  /** The call's timeout stands still while these wait. `signal` says that the server gave up. */
  elicit(request: Elicitation, signal: AbortSignal): Promise<ElicitationAnswer>;
  /** Rejects if the person says no. */
  sample(request: SamplingRequest, signal: AbortSignal): Promise<SamplingAnswer>;
}

/** The extensions as one chat sees them. Opening one starts them; disposing lets them go. */
export interface Toolbox extends Disposable {
  /** Takes up a change of the chat's own extensions. */
  follow(own: OwnExtensions): void;
  /**
   * Waits for extensions that are still starting, and follows changes of the config. It gives the
   * same object until something changes, and is cheap enough to call before each model request.
   */
  inventory(signal: AbortSignal): Promise<Inventory>;
  /** What the built-ins have to tell the model as things stand, such as which skills there are. */
  briefings(): Promise<string[]>;
  /** Every failure is a result with `isError`. It rejects only when `context.signal` aborts. */
  call(tool: Tool, input: JsonObject, context: CallContext): Promise<ToolResult>;
  /** Changes nothing, and never rejects. */
  preview(tool: Tool, input: JsonObject): Promise<ToolPreview | undefined>;
}

/** One extension as its own apps see it. Its inventory has the tools that they may call. */
export interface AppServer extends Toolbox {
  allTools(signal: AbortSignal): Promise<readonly Tool[]>;
  listResources(signal: AbortSignal): Promise<ExtensionResource[]>;
  readResource(uri: string, signal: AbortSignal): Promise<ContentBlock[]>;
}

export interface ToolboxSource {
  openToolbox(options: ToolboxOptions): Toolbox;
  /** Throws if the extension is removed or turned off. */
  openAppServer(key: string, cwd: string, own: OwnExtensions): AppServer;
}
