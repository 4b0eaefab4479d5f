import type { JsonObject } from '../../contracts/common.ts';
import type {
  ExtensionPrompt,
  ExtensionResource,
  PromptMessage,
} from '../../contracts/extension.ts';
import type { ContentBlock, Tool, ToolPreview, ToolResult } from '../../contracts/tool.ts';
import type { Config } from '../config/config.ts';
import type { Secrets } from '../identity/secrets.ts';
import type { BuiltInLoaders } from './builtins/built-in.ts';
import type { Children } from './process/children.ts';
import type { OutputTail } from './process/output-tail.ts';
import type { CallContext } from './toolbox.ts';

/** What a server offers. A change makes a new object. */
export interface Catalog {
  server: { name: string; version: string; protocol: string };
  instructions: string | undefined;
  tools: readonly Tool[];
  hasResources: boolean;
}

/** One life of a server, from its handshake to its end. */
export interface Session {
  readonly catalog: Catalog;
  callTool(name: string, input: JsonObject, context: CallContext): Promise<ToolResult>;
  briefing?(): Promise<string>;
  preview?(name: string, input: JsonObject): Promise<ToolPreview | undefined>;
  listPrompts(context: CallContext): Promise<ExtensionPrompt[]>;
  getPrompt(
    name: string,
    input: Record<string, string>,
    context: CallContext,
  ): Promise<PromptMessage[]>;
  listResources(context: CallContext): Promise<ExtensionResource[]>;
  readResource(uri: string, context: CallContext): Promise<ContentBlock[]>;
  close(): Promise<void>;
}

export interface Services {
  config: Config;
  secrets: Secrets;
  children: Children;
  builtIns: BuiltInLoaders;
}

/** What a session gets from the connection that owns it. */
export interface SessionHost extends Services {
  cwd: string;
  output: OutputTail;
  /** Aborts when the start is given up. */
  signal: AbortSignal;
  /** Its tools, prompts or resources changed. */
  onChanged(): void;
  /** It ended without being told to. */
  onEnded(cause: string): void;
}

/** What a server that refused us says of the sign-in that it wants. */
export interface Challenge {
  scope?: string;
  resourceMetadataUrl?: URL;
}

export class SignInNeeded extends Error {
  override name = 'SignInNeeded';
  readonly challenge: Challenge;

  constructor(challenge: Challenge, message = 'It needs you to sign in, on the Extensions page.') {
    super(message);
    this.challenge = challenge;
  }
}

/** The server no longer knows this session, so it did not run the request. */
export class SessionExpired extends Error {
  override name = 'SessionExpired';
}

/** For requests that no chat made: nobody is there to be asked. */
export function unattended(signal: AbortSignal): CallContext {
  return {
    signal,
    onProgress: () => {},
    elicit: () => Promise.resolve({ action: 'cancel' }),
    sample: () => Promise.reject(new Error('The model can be asked only during a tool call.')),
  };
}
