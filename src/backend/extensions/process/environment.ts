import type { Environment } from '../../config/paths.ts';

const SECRET =
  /(?:KEY|ACCESS_KEY_ID|CUSTOM_HEADERS|^DATABASE_URL)$|(?:^|_)(?:\w*TOKEN|SECRET|PASSWORD|PASSWD)(?:_|$)/i;
/** What `npm start` and Electron set for us would mislead a child's own npm or Electron. */
const ABOUT_US =
  /^(?:npm_(?:package_|lifecycle_|command$|config_(?:local_)?prefix$)|ELECTRON_RUN_AS_NODE$)/;

export function namesSecret(name: string): boolean {
  return SECRET.test(name);
}

/** Our environment, without what looks like a secret. An entry's `env_keys` passes one on. */
export function inheritedEnvironment(env: Environment): Record<string, string> {
  const kept: Record<string, string> = {};
  for (const [name, value] of Object.entries(env)) {
    if (value !== undefined && !namesSecret(name) && !ABOUT_US.test(name)) kept[name] = value;
  }
  return kept;
}

/** Windows spells it `Path`. */
export function pathVariable(env: Environment): string {
  if (process.platform !== 'win32') return 'PATH';
  return Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
}
