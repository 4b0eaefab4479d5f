import type { Agent } from '../agent/agent.ts';
import type { Queue } from '../decisions/answering.ts';
import type { Extensions } from '../extensions/extensions.ts';
import type { Children } from '../extensions/process/children.ts';
import type { Secrets } from '../identity/secrets.ts';
import type { Supervisor } from './servers/supervisor.ts';

/** What the factory's stages and servers are given. */
export interface Factory extends Agent, Queue {
  secrets: Secrets;
  extensions: Extensions;
  children: Children;
  supervisor: Supervisor;
}
