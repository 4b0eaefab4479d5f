import listed from '../../../../built-in-extensions.json' with { type: 'json' };
import type { BuiltIn, BuiltInLoaders } from './built-in.ts';

const LOADERS: BuiltInLoaders = {
  code_execution: async () => (await import('./code-execution/code-execution.ts')).codeExecution,
  developer: async () => (await import('./developer/developer.ts')).developer,
  memory: async () => (await import('./memory/memory.ts')).memory,
  skills: async () => (await import('./skills/skills.ts')).skills,
  tutorial: async () => (await import('./tutorial/tutorial.ts')).tutorial,
  autovisualiser: async () => (await import('./autovisualiser/autovisualiser.ts')).autovisualiser,
};

export const BUILT_INS: readonly {
  id: string;
  name: string;
  description: string;
  /** Unless the config says otherwise. */
  enabled: boolean;
}[] = listed;

/** `outer` has those whose code lies in a later layer. */
export function loadBuiltIn(id: string, outer: BuiltInLoaders): Promise<BuiltIn> {
  const load = LOADERS[id] ?? outer[id];
  if (!load) throw new Error(`built-in-extensions.json lists "${id}", which has no code.`);
  return load();
}
