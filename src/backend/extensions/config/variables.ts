import { rememberSecret } from '../../base/redaction.ts';
import type { Secrets } from '../../identity/secrets.ts';
import { namesSecret } from '../process/environment.ts';
import type { ServerSpec } from './spec.ts';

/** Goose's list of variables that can hijack a process. */
const BARRED = new Set(
  `PATH PATHEXT SYSTEMROOT WINDIR LD_LIBRARY_PATH LD_PRELOAD LD_AUDIT LD_DEBUG LD_BIND_NOW
  LD_ASSUME_KERNEL DYLD_LIBRARY_PATH DYLD_INSERT_LIBRARIES DYLD_FRAMEWORK_PATH PYTHONPATH PYTHONHOME
  NODE_OPTIONS RUBYOPT GEM_PATH GEM_HOME CLASSPATH GO111MODULE GOROOT APPINIT_DLLS SESSIONNAME
  COMSPEC TEMP TMP LOCALAPPDATA USERPROFILE HOMEDRIVE HOMEPATH`.split(/\s+/),
);

export const VARIABLE_REFERENCE = /\$(?:([A-Za-z_]\w*)|\{\s*([A-Za-z_]\w*)\s*\})/g;

export type Variables = Readonly<Record<string, string>>;

export function isBarred(name: string): boolean {
  return BARRED.has(name.toUpperCase());
}

/** Two extensions may each want their own `API_KEY`, and neither may replace a provider's. */
export function ownSecretName(key: string, name: string): string {
  return `extension.${key}.${name}`;
}

/** Where an extension's OAuth registration and tokens are. No variable can have this name. */
export function signInSecretName(key: string): string {
  return ownSecretName(key, 'sign-in');
}

/** What was saved for this extension, else the environment's or a shared secret. */
export async function secretFor(secrets: Secrets, key: string, name: string): Promise<string> {
  const value = (await secrets.get(ownSecretName(key, name))) ?? (await secrets.get(name));
  if (value !== undefined) return value;
  throw new Error(`The variable ${name} has no value. Edit the extension to give it one.`);
}

export async function resolveVariables(spec: ServerSpec, secrets: Secrets): Promise<Variables> {
  const variables = new Map(Object.entries(spec.envs));
  for (const [name, value] of variables) if (namesSecret(name)) rememberSecret(value);
  for (const name of spec.envKeys) {
    if (!variables.has(name)) variables.set(name, await secretFor(secrets, spec.key, name));
  }
  return Object.fromEntries([...variables].filter(([name]) => !isBarred(name)));
}

/** Fills in `$NAME` and `${NAME}`. Any other `$` stays. */
export function fillIn(text: string, variables: Variables): string {
  return text.replaceAll(VARIABLE_REFERENCE, (whole, bare?: string, braced?: string) => {
    const name = bare ?? braced ?? '';
    return Object.hasOwn(variables, name) ? (variables[name] ?? '') : whole;
  });
}
