// What the tests of a build, or an audit, are given.
import type { TestType } from '../../../contracts/evidence.ts';
import type { Model } from '../../agent/providers/model.ts';
import type { Config } from '../../config/config.ts';
import type { Children } from '../../extensions/process/children.ts';
import type { Description } from '../generating/job.ts';

export interface Bench {
  config: Config;
  children: Children;
  type: TestType;
  signal: AbortSignal;
  /** A line of the stage's live log. */
  log(text: string): void;
  /** Absent when no model may be used. */
  openModel?(): Promise<Model>;
}

/** The variables with which a server may call the real API, or why it may not. */
export type LiveAccess = { variables: Record<string, string> } | { whyNot: string };

export interface BuildUnderTest {
  /** A copy of the project, which the tests may change. */
  folder: string;
  /** As it was given, before the generator read it. */
  description: Description;
  allowLocalRefs: boolean;
  overlay: string | undefined;
  /** Every operation was asked for as a tool, so the token budget does not bind. */
  listsEveryTool?: boolean;
  live: LiveAccess;
}
