import type {
  LanguageModelV4FunctionTool,
  LanguageModelV4Message,
  SharedV4ProviderMetadata,
} from '@ai-sdk/provider';
import type { StreamedPart } from '../../../contracts/events.ts';
import type { Usage } from '../../../contracts/chat.ts';

export interface ModelChoice {
  provider: string;
  model: string;
}

export interface ModelRequest {
  system: string;
  /** The caller keeps these between steps, so they must not be changed. */
  messages: readonly LanguageModelV4Message[];
  /** Their names and schemas are already legal for every provider. */
  tools: readonly LanguageModelV4FunctionTool[];
  /** The same for all requests that share a prefix. */
  cacheKey?: string;
  maxOutputTokens?: number;
  temperature?: number;
  signal: AbortSignal;
  onDelta?(part: StreamedPart): void;
  /** More of the JSON text of a call's arguments. */
  onCallDelta?(call: { id: string; name: string; text: string }): void;
  /** The attempt failed and will be repeated, so its deltas no longer count. */
  onRetry?(retry: { attempt: number; delayMs: number; reason: string }): void;
}

/** `replay` is stored with the part, and goes back to the same provider as `providerOptions`. */
export type ReplyPart = { replay?: SharedV4ProviderMetadata } & (
  | { type: 'text' | 'reasoning'; text: string }
  /** `input` is the model's JSON text, which may be malformed. */
  | { type: 'tool_call'; id: string; name: string; input: string }
);

export interface ModelReply {
  parts: ReplyPart[];
  /** Tool calls are told by `parts`, since providers do not all report them here. */
  finish: 'stop' | 'length' | 'refusal';
  usage: Usage;
}

export interface Model extends ModelChoice {
  /** In tokens. */
  contextLimit: number;
  maxTools: number;
  /** One step. Passing failures are retried; the rest reject with a message for the person. */
  generate(request: ModelRequest): Promise<ModelReply>;
}

export interface ModelSource {
  /** Rejects with an `AppError` that names what is missing, such as a key. */
  openModel(choice: ModelChoice): Promise<Model>;
}

/** The provider refused the request as too long. */
export class ContextOverflowError extends Error {
  override name = 'ContextOverflowError';
}
