// How the server behaves when its API refuses, fails or stays silent.
import type { TestCheck } from '../../../contracts/evidence.ts';
import { CREDENTIAL, type Fault } from './mock/contract.ts';
import type { GoodCall, Rig } from './operations.ts';
import { attempt, CannotRun } from './report.ts';
import type { Session } from './session.ts';

const always = (fault: Fault): Fault[] => Array.from({ length: 10 }, () => fault);
/** Timers may fire a little early. */
const LEAST_WAIT_MS = 900;

export async function faultChecks(
  { mock, session }: Rig,
  good: GoodCall[],
  startImpatient: () => Promise<Session>,
): Promise<TestCheck[]> {
  const reads = ({ tool }: GoodCall): boolean => tool.annotations.readOnlyHint === true;
  const read = good.find(reads);
  const write = good.find((call) => !reads(call) && /POST|PATCH/.test(call.method));
  const any = read ?? good[0];
  if (!any) throw new CannotRun('No operation could be called.');
  const provoke = async (call: GoodCall | undefined, faults: Fault[], server = session) => {
    if (!call) throw new CannotRun('The API has no operation of this kind.');
    await mock.expect({ index: call.index, attempt: call.attempt, faults });
    return { ...(await server.call(call.tool.name, call.input)), seen: await mock.seen(null) };
  };
  const reported = async (status: number): Promise<string | false> => {
    const { isError, text, result } = await provoke(any, always({ status }));
    if (JSON.stringify(result).includes(CREDENTIAL)) return 'The result shows the credential.';
    return !(isError && text.includes(String(status))) && `The result is: ${text}`;
  };
  return [
    await attempt('A 401 is an error that hides the credential', () => reported(401)),
    await attempt('A 500 that lasts is an error', () => reported(500)),
    await attempt('A read is repeated after a 503', async () => {
      const { isError, text } = await provoke(read, [{ status: 503 }]);
      return isError && text;
    }),
    await attempt('A write is not repeated after a 503', async () => {
      const { isError, seen } = await provoke(write, [{ status: 503 }]);
      if (seen.length !== 1) return `It was sent ${seen.length} times.`;
      return !isError && 'The failure is not reported.';
    }),
    await attempt('A 429 is waited out', async () => {
      const { isError, text, seen } = await provoke(read, [{ status: 429, retryAfter: 1 }]);
      const [first, second] = seen;
      if (isError || !first || !second) return `The read was not repeated. ${text}`;
      return second.atMs - first.atMs < LEAST_WAIT_MS && 'It did not wait for Retry-After.';
    }),
    // Last, since its request may arrive after it has been given up.
    await attempt('A timeout is an error, and the server lives on', async () => {
      await using impatient = await startImpatient();
      const { isError, text } = await provoke(any, always('silence'), impatient);
      await impatient.tools();
      return !(isError && /timed? ?out/i.test(text)) && `The result is: ${text}`;
    }),
  ];
}
