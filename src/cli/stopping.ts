import { once } from 'node:events';
import { log } from '../backend/base/log.ts';

/** Within the 30 seconds that Kubernetes waits. */
const TEAM_DRAIN_SECONDS = 25;

export interface DrainOptions {
  drainSeconds?: number;
}

interface Drainable {
  drain(deadline: AbortSignal): Promise<void>;
}

/** Resolves at the first signal to stop. A second of the same kind ends the process at once. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => resolve());
  });
}

/** What is unfinished at the deadline stays in the store, for another node or the next start. */
export async function drain(
  parts: Drainable[],
  { drainSeconds }: DrainOptions,
  isTeam: boolean,
): Promise<void> {
  const seconds = drainSeconds ?? (isTeam ? TEAM_DRAIN_SECONDS : 0);
  if (seconds === 0) return;
  const deadline = AbortSignal.timeout(seconds * 1000);
  const drained = Promise.all(parts.map((part) => part.drain(deadline)));
  log.info('Draining', { seconds });
  await Promise.race([drained, once(deadline, 'abort')]);
}
