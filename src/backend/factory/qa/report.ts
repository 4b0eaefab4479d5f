// Checks, the layers that they form, and the report of all layers.
import type { TestCheck, TestLayer, TestReport } from '../../../contracts/evidence.ts';
import { messageOf } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import { oneLine, shorten } from '../../base/text.ts';
import type { Bench } from './bench.ts';

const MAX_DETAIL = 600;
const MAX_FAILURE_DETAILS = 50;
const MAX_NAMED = 8;

/** In the order of a report, each with the type of test that it belongs to. */
const LAYERS = {
  types: ['Types', 'unit'],
  protocol: ['MCP protocol', 'unit'],
  names: ['Tool names', 'unit'],
  schemas: ['Schemas', 'unit'],
  annotations: ['Annotations', 'unit'],
  budget: ['Token budget', 'unit'],
  operations: ['Operations', 'integration'],
  faults: ['API failures', 'integration'],
  reads: ['Read-only calls', 'integration'],
  apps: ['Apps', 'e2e'],
  live: ['Live calls', 'e2e'],
  routing: ['Tool routing', 'e2e'],
} as const;
export type LayerName = keyof typeof LAYERS;

/** Skips a layer, or one check. The message says why. */
export class CannotRun extends Error {}

const tidy = (text: string): string => shorten(oneLine(redact(text)), MAX_DETAIL);

export function skipped(name: string, why: string): TestCheck {
  return { name, status: 'skipped', detail: tidy(why) };
}

export function checked(name: string, problem: string | false | undefined): TestCheck {
  return problem ? { name, status: 'failed', detail: tidy(problem) } : { name, status: 'passed' };
}

/** One rule, and those who break it. */
export function ruleCheck(name: string, offenders: string[]): TestCheck {
  const more = offenders.length > MAX_NAMED ? `, and ${offenders.length - MAX_NAMED} more` : '';
  const named = offenders.slice(0, MAX_NAMED).join(', ');
  return checked(name, offenders.length > 0 && `Not so for ${named}${more}.`);
}

/** What `find` gives or throws is the problem. */
export async function attempt(
  name: string,
  find: () => Promise<string | false | undefined>,
): Promise<TestCheck> {
  try {
    return checked(name, await find());
  } catch (error) {
    return (error instanceof CannotRun ? skipped : checked)(name, messageOf(error));
  }
}

const count = (checks: TestCheck[], status: TestCheck['status']): number =>
  checks.filter((check) => check.status === status).length;

export class Layers {
  readonly #bench: Bench;
  readonly #done = new Map<string, TestLayer>();

  constructor(bench: Bench) {
    this.#bench = bench;
  }

  wants(name: LayerName): boolean {
    return this.#bench.type === 'all' || this.#bench.type === LAYERS[name][1];
  }

  /** Never rejects: `report` tells of a stop. */
  async run(name: LayerName, work: () => TestCheck[] | Promise<TestCheck[]>): Promise<void> {
    const { signal, log } = this.#bench;
    if (!this.wants(name) || signal.aborted) return;
    const [title] = LAYERS[name];
    const began = performance.now();
    let checks: TestCheck[] = [];
    let reason: string | undefined;
    try {
      checks = await work();
    } catch (error) {
      if (error instanceof CannotRun) reason = tidy(error.message);
      else checks = [checked('The layer runs to its end', messageOf(error))];
    }
    if (signal.aborted) return;
    const [passed, failed] = [count(checks, 'passed'), count(checks, 'failed')];
    const status = failed > 0 ? 'failed' : passed > 0 ? 'passed' : 'skipped';
    if (status === 'skipped') reason ??= checks[0]?.detail ?? 'There is nothing to check.';
    const durationMs = Math.round(performance.now() - began);
    this.#done.set(name, { name, title, status, reason, durationMs, checks });
    const counts = `${passed} passed, ${failed} failed, ${checks.length - passed - failed} skipped.`;
    log(`${title}: ${reason ? `skipped. ${reason}` : counts}`);
  }

  /** `covering` is the layer that has a check for each operation. */
  report(covering: LayerName): TestReport {
    this.#bench.signal.throwIfAborted();
    const layers = Object.keys(LAYERS).flatMap((name) => this.#done.get(name) ?? []);
    // A layer that could not run counts as one skipped test.
    const checks = layers.flatMap(({ title, checks: own }) =>
      own.length > 0
        ? own.map((each) => ({ ...each, name: `${title}: ${each.name}` }))
        : [skipped(title, '')],
    );
    const operations = this.#done.get(covering)?.checks ?? [];
    const share = count(operations, 'passed') / (operations.length || 1);
    const failureDetails = checks
      .filter(({ status }) => status === 'failed')
      .slice(0, MAX_FAILURE_DETAILS)
      .map(({ name, detail = '' }) => ({ testName: name, error: detail }));
    const results = {
      total: checks.length,
      passed: count(checks, 'passed'),
      failed: count(checks, 'failed'),
      skipped: count(checks, 'skipped'),
      coveragePercent: Math.floor(share * 1000) / 10,
      ...(failureDetails.length > 0 && { failureDetails }),
    };
    return { results, layers };
  }
}
