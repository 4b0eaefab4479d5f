// What every reader gives, whatever the format that it reads.
import type { Operation, Schema, Scheme } from '../runtime/types.ts';

export type Format = 'openapi' | 'graphql' | 'postman' | 'n8n';

/** An operation before it has a name, aliases or paging. */
export interface Draft extends Omit<Operation, 'id' | 'title'> {
  /** The description's own name for it. */
  sourceId?: string;
  title?: string;
  response?: Schema;
  responseHeaders?: string[];
}

export interface Description {
  format: Format;
  title: string;
  version: string;
  description?: string;
  baseUrl?: string;
  schemes: Record<string, Scheme>;
  security: string[][];
  /** What each tag is about. */
  tags: Map<string, string>;
  drafts: Draft[];
  /** Gives the schema that a `ref` names. */
  definition: (name: string) => Schema;
}

export interface Warning {
  /** Such as `GET /pets`. Absent when it concerns the whole description. */
  operation?: string;
  message: string;
  /** The operation is not in the server. */
  skipped?: boolean;
}

/** Thrown by a reader for an operation that has no single meaning. */
export class BrokenOperation extends Error {}

export class Warnings {
  readonly #all = new Map<string, Warning>();
  #operation: string | undefined;

  get list(): Warning[] {
    return [...this.#all.values()];
  }

  add(message: string, skipped = false): void {
    const operation = this.#operation;
    const warning = { ...(operation && { operation }), message, ...(skipped && { skipped }) };
    this.#all.set(`${operation} ${message}`, warning);
  }

  /** Warnings within `read` name the operation, and a broken one is skipped with its cause. */
  about<Result>(operation: string, read: () => Result): Result[] {
    this.#operation = operation;
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof BrokenOperation)) throw error;
      this.add(error.message, true);
      return [];
    } finally {
      this.#operation = undefined;
    }
  }
}
