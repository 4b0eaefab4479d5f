// What the tests and the mock's process say to each other, one JSON line at a time.
import type { Guard } from '../../../base/network/addresses.ts';
import type { Description } from '../../generating/job.ts';

/** An entry of the project's `catalog.json`. */
export interface CatalogEntry {
  operation: string;
  method: string;
  path: string;
  aliases?: Record<string, string>;
}

export interface OverlayRule {
  key: string;
  name?: string;
  hide?: boolean;
  pin?: boolean;
  fixed?: Record<string, unknown>;
}

export interface MockJob {
  description: Description;
  allowLocalRefs: boolean;
  guard?: Guard;
  catalog: CatalogEntry[];
  rules: OverlayRule[];
}

export interface Callable {
  route: string;
  method: string;
  operation: string;
  /** More than one where the description leaves open how a body is given. Any may be taken. */
  attempts: Record<string, unknown>[];
}

export type Case =
  | Callable
  | { route: string; whyNot: string }
  | { route: string; isMissing: true }
  | { route: string; isUndescribed: true };

export type Plan = { baseUrl: string; cases: Case[] } | { whyNot: string };

export type Fault = { status: number; retryAfter?: number } | 'silence';

export interface Expectation {
  /** Indexes of the plan's case, and of its attempt. */
  index: number;
  attempt: number;
  /** The first requests get these, and later ones a good answer. */
  faults?: Fault[];
}

export interface Seen {
  atMs: number;
  problems: string[];
}

export interface MockMethods {
  open(job: MockJob): Promise<Plan>;
  expect(expectation: Expectation): Promise<null>;
  /** The requests since the last `expect`. */
  seen(nothing: null): Promise<Seen[]>;
}

/** The value of every credential that the server under test is given. */
export const CREDENTIAL = 'test-credential-7f3a';
/** A server that drops its base URL's path must not pass. */
export const BASE_PATH = '/mock/v1';
