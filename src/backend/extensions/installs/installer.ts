import type { InstallContext } from '../../../contracts/install.ts';
import type { Task } from '../../../contracts/task.ts';
import type { Config } from '../../config/config.ts';
import type { Secrets } from '../../identity/secrets.ts';
import type { Store } from '../../store/store.ts';
import type { Extensions } from '../extensions.ts';

/** What asking for an install, and carrying it out, work with. */
export interface Installer {
  store: Store;
  config: Config;
  secrets: Secrets;
  extensions: Extensions;
}

export type InstallTask = Task & { context: InstallContext };
