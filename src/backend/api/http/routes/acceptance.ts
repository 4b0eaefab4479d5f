import type { acceptanceRoutes } from '../../../../contracts/routes/acceptance.ts';
import { listProfiles } from '../../../acceptance/profile.ts';
import type { Agent } from '../../../agent/agent.ts';
import type { Handlers } from '../handlers.ts';

export function acceptanceHandlers({ config }: Agent): Handlers<typeof acceptanceRoutes> {
  return { listProfiles: ({ actor, query }) => listProfiles(config, actor, query.cwd) };
}
