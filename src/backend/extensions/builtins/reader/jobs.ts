// What passes between the backend and the process that parses files.
import type { Target } from '../../project/paths.ts';

export interface Definition {
  name: string;
  signature: string;
  /** How many definitions it lies in. */
  depth: number;
  from: number;
  to: number;
}

export interface Outline {
  name: string;
  lines: number;
  imports: string[];
  definitions: Definition[];
  /** `caller` is empty at the top level. */
  calls: { caller: string; callee: string; line: number }[];
  problem?: string;
}

export interface Sheet {
  name: string;
  rows: string[][];
}

export interface Readers {
  outline(job: { files: Target[]; withCalls: boolean }): Promise<Outline[]>;
  /** The text of each page. */
  pdf(job: { path: string }): Promise<string[]>;
  docx(job: { path: string }): Promise<string>;
  xlsx(job: { path: string }): Promise<Sheet[]>;
  html(job: { html: string; url: string }): Promise<string>;
}

export type Answer<Value> = { value: Value } | { error: string };
