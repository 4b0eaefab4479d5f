// The parts of MCP's messages that this server writes.
import type { JsonObject } from '../json.ts';

export type Content =
  | { type: 'text'; text: string }
  | { type: 'image' | 'audio'; data: string; mimeType: string }
  | { type: 'resource'; resource: { uri: string; mimeType: string; blob: string } };

export type ToolResult = {
  content: Content[];
  structuredContent?: JsonObject;
  isError?: boolean;
  _meta?: JsonObject;
};

export interface Tool {
  name: string;
  title: string;
  description: string;
  inputSchema: { type: 'object'; properties: JsonObject; required: string[] };
  annotations: {
    readOnlyHint: boolean;
    destructiveHint: boolean;
    idempotentHint: boolean;
    openWorldHint: boolean;
  };
  _meta: {
    labels: { category: string; access: string; complexity: 'simple' | 'complex' | 'batch' };
    ui?: { resourceUri: string };
  };
}

export interface CallContext {
  signal: AbortSignal;
  /** Tells the client what is going on, if it asked to be told. */
  progress: (message: string) => void;
}

export function textContent(text: string): Content {
  return { type: 'text', text };
}

export function failure(text: string): ToolResult {
  return { content: [textContent(text)], isError: true };
}
