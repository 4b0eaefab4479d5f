// What the backend and the sandbox's process say to each other, a line of JSON each.
import type { JsonObject } from '../../../../contracts/common.ts';

export interface Script {
  code: string;
  /** Each tool's id, with its namespace and function name. */
  functions: [toolId: string, namespace: string, name: string][];
  /** Time spent running, not waiting for a tool. */
  timeLimitMs: number;
}

export interface Reply {
  id: number;
  value?: unknown;
  error?: string;
}

export type Report =
  | { type: 'call'; id: number; toolId: string; input: JsonObject }
  | { type: 'print'; text: string }
  | { type: 'done'; text: string; isError: boolean };
