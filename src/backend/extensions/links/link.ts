import type { JsonObject } from '../../../contracts/common.ts';
import { AppError } from '../../base/errors.ts';

export type LinkedServer =
  { command: string[] } | { uri: string; headers: { name: string; value: string }[] };

export interface ExtensionLink {
  kind: 'extension';
  name: string;
  description: string;
  timeout: number;
  notes: string;
  /** The secrets to ask for. A hint is never a value. */
  variables: { name: string; hint: string }[];
  server: LinkedServer;
}

export type Link =
  | ExtensionLink
  | { kind: 'recipe'; recipe: JsonObject; params: Record<string, string> }
  | { kind: 'session'; action: 'resume'; id: string }
  | { kind: 'session'; action: 'new'; prompt?: string }
  /** Only our own links hold the chat. */
  | { kind: 'session'; action: 'import'; data?: string }
  | { kind: 'task' | 'pipeline'; id: string };

export function refusal(message: string): AppError {
  return new AppError('VALIDATION_ERROR', message);
}
