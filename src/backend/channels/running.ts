// What a worker does for the channels. Each job's code loads with the first that falls due.
import type { JobHandler } from '../store/worker.ts';
import { startNotifying, tellOfUnanswered, UNANSWERED_JOB } from './notify/notifying.ts';
import { LANE_JOB } from './outbox/lanes.ts';
import { contactIdOf, EXPIRY_JOB, INBOUND_JOB, RELAY_JOB } from './signal/jobs.ts';
import type { Gateway } from './signal/jobs.ts';
import { watchSignalSetup } from './signal/watching.ts';
import { startWebhooks } from './webhooks/fanning.ts';
import type { EventWriter } from './webhooks/fanning.ts';

export function channelJobs(services: Gateway): Record<string, JobHandler> {
  return {
    [LANE_JOB]: async (lane, shutdown) =>
      (await import('./outbox/sending.ts')).runLane(services, lane, shutdown),
    [UNANSWERED_JOB]: (taskId) => tellOfUnanswered(services, taskId),
    [INBOUND_JOB]: async (subject, shutdown) =>
      (await import('./signal/handling.ts')).handleInbound(
        services,
        contactIdOf(subject),
        shutdown,
      ),
    [RELAY_JOB]: async (subject, shutdown) =>
      (await import('./signal/relay.ts')).relayReplies(services, contactIdOf(subject), shutdown),
    [EXPIRY_JOB]: async (subject) =>
      (await import('./signal/pairing.ts')).expireCode(services.store, contactIdOf(subject)),
  };
}

export function startChannels(
  services: Gateway,
  { wireEventOf, hasGateway }: { wireEventOf: EventWriter; hasGateway: boolean },
): AsyncDisposable {
  const held = new AsyncDisposableStack();
  held.use(startNotifying(services));
  held.use(startWebhooks(services.store, wireEventOf));
  if (hasGateway) held.use(watchSignalSetup(services));
  return held;
}
