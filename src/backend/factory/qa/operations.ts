// Calls every operation through the built server, and asks the mock what arrived.
import type { TestCheck } from '../../../contracts/evidence.ts';
import type { Bench } from './bench.ts';
import type { MockApi } from './mock-api.ts';
import type { Callable, Case } from './mock/contract.ts';
import type { Data } from './mock/data.ts';
import { reach } from './project.ts';
import { attempt, checked, skipped } from './report.ts';
import type { ListedTool, Session } from './session.ts';

const LOG_EVERY = 200;

export interface Rig {
  mock: MockApi;
  cases: Case[];
  session: Session;
  tools: ListedTool[];
}

/** A call that worked, which later layers repeat or show. */
export interface GoodCall {
  index: number;
  attempt: number;
  method: string;
  tool: ListedTool;
  input: Data;
  result: Data;
}

export interface Exercised {
  checks: TestCheck[];
  good: GoodCall[];
}

/** Gives the call, or what was wrong with it. */
async function exercise(
  { mock, session, tools }: Rig,
  { operation, method, attempts }: Callable,
  index: number,
): Promise<GoodCall | string> {
  const { tool, inputFor } = await reach(session, tools, operation);
  let refusal: string | undefined;
  for (const [nth, args] of attempts.entries()) {
    await mock.expect({ index, attempt: nth });
    const input = inputFor(args);
    const { isError, text, result } = await session.call(tool.name, input);
    const [first, ...repeats] = await mock.seen(null);
    refusal ??= `No request was sent for arguments that the description allows. ${text}`;
    if (!first) continue;
    if (first.problems.length > 0) return first.problems.join(' ');
    if (repeats.length > 0) return `One call sent ${repeats.length + 1} requests.`;
    if (isError) return `A good answer became an error. ${text}`;
    return { index, attempt: nth, method, tool, input, result };
  }
  return refusal ?? 'It was not called.';
}

/** `setAside` is the build's own account of what it left out. */
export async function exerciseAll(bench: Bench, rig: Rig, setAside: string): Promise<Exercised> {
  const checks: TestCheck[] = [];
  const good: GoodCall[] = [];
  const check = (each: Case, index: number): TestCheck | Promise<TestCheck> => {
    const { route } = each;
    if ('whyNot' in each) return skipped(route, each.whyNot);
    if ('isUndescribed' in each) return checked(route, 'The description has no such operation.');
    if ('isMissing' in each) {
      return setAside.includes(`${route}:`)
        ? skipped(route, 'The generator set it aside. ANALYSIS.md says why.')
        : checked(route, 'The server does not offer it.');
    }
    if (rig.session.death) return skipped(route, 'The server had ended.');
    return attempt(route, async () => {
      const outcome = await exercise(rig, each, index);
      if (typeof outcome === 'string') return outcome;
      return void good.push(outcome);
    });
  };
  for (const [index, each] of rig.cases.entries()) {
    bench.signal.throwIfAborted();
    if (index > 0 && index % LOG_EVERY === 0)
      bench.log(`Called ${index} of ${rig.cases.length} operations.`);
    checks.push(await check(each, index));
  }
  return { checks, good };
}
