import type { Agent } from '../agent/agent.ts';
import type { Providers } from '../agent/providers/providers.ts';
import type { Queue } from '../decisions/answering.ts';
import type { Extensions } from '../extensions/extensions.ts';
import type { Secrets } from '../identity/secrets.ts';

/** All that an edge translates to. */
export interface Services extends Agent, Queue {
  secrets: Secrets;
  providers: Providers;
  extensions: Extensions;
}
