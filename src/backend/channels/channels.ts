import type { Config } from '../config/config.ts';
import type { Secrets } from '../identity/secrets.ts';
import type { Store } from '../store/store.ts';

/** What sending a message takes. */
export interface Channels {
  store: Store;
  config: Config;
  secrets: Secrets;
}
