import type { Config } from '../config/config.ts';
import type { ToolboxSource } from '../extensions/toolbox.ts';
import type { Secrets } from '../identity/secrets.ts';
import type { Store } from '../store/store.ts';
import type { Live } from './live.ts';
import type { Permissions } from './permissions.ts';
import type { ModelSource } from './providers/model.ts';
import type { TurnCheck } from './turn/checks.ts';

/** What the agent's services are given. */
export interface Agent {
  store: Store;
  config: Config;
  secrets: Secrets;
  permissions: Permissions;
  live: Live;
  providers: ModelSource;
  extensions: ToolboxSource;
  /** In the order in which they judge a turn. */
  checks: readonly TurnCheck[];
}
