import type { Workplace } from '../../extensions/builtins/built-in.ts';
import type { Services } from '../services.ts';

const TIMEOUT_SECONDS = 300;

export function workplaceAt({ config, children }: Services, cwd: string): Workplace {
  return { cwd, children, paths: config.paths, variables: {}, timeout: TIMEOUT_SECONDS };
}
