import type { Workplace } from '../../extensions/builtins/built-in.ts';
import { DEFAULT_TIMEOUT_SECONDS } from '../../extensions/config/spec.ts';
import type { Services } from '../services.ts';

export function workplaceAt({ config, children }: Services, cwd: string): Workplace {
  return { cwd, children, paths: config.paths, variables: {}, timeout: DEFAULT_TIMEOUT_SECONDS };
}
