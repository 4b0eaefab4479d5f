import type { Settings } from '../../contracts/settings.ts';

const VARIABLES = {
  provider: 'GOOSE_PROVIDER',
  model: 'GOOSE_MODEL',
  mode: 'GOOSE_MODE',
  maxTurns: 'GOOSE_MAX_TURNS',
};

/** Why a setting cannot be changed here, when it cannot. */
export function whyFixed(settings: Settings, name: keyof typeof VARIABLES): string | undefined {
  if (!settings.fixedByEnvironment.includes(name)) return undefined;
  return `Fixed by ${VARIABLES[name]} in the environment.`;
}
