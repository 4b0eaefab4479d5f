import type { Providers } from '../agent/providers/providers.ts';
import type { Factory } from '../factory/factory.ts';

/** All that an edge translates to. */
export interface Services extends Factory {
  providers: Providers;
}
