import listed from '../../../../built-in-extensions.json' with { type: 'json' };
import type { BuiltIn } from './built-in.ts';

const LOADERS: Record<string, () => Promise<BuiltIn>> = {
  developer: async () => (await import('./developer/developer.ts')).developer,
};

export const BUILT_INS: readonly {
  id: string;
  name: string;
  description: string;
  /** Unless the config says otherwise. */
  enabled: boolean;
}[] = listed;

export function loadBuiltIn(id: string): Promise<BuiltIn> {
  const load = LOADERS[id];
  if (!load) throw new Error(`built-in-extensions.json lists "${id}", which has no code.`);
  return load();
}
