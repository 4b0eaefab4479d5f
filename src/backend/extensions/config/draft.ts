import type { ExtensionInput } from '../../../contracts/extension.ts';
import { invalid } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { inheritedEnvironment } from '../process/environment.ts';
import { parseCommandLine } from './command-line.ts';
import { headerVariable, isRemote } from './spec.ts';
import type { ServerSpec } from './spec.ts';
import { isBarred, VARIABLE_REFERENCE } from './variables.ts';

/** What a filled-in form means for the file and for the secrets. */
export interface Draft {
  /** An undefined field is removed from the entry. */
  fields: Record<string, unknown>;
  /** New values, by variable name. */
  secrets: Map<string, string>;
  /** Every variable that the entry now takes from the secrets. */
  secretNames: string[];
}

type RemoteInput = Exclude<ExtensionInput, { type: 'stdio' }>;
/** A variable without a value keeps the one that it has. */
type Values = Map<string, string | undefined>;

const CLIENT_SECRET = 'OAUTH_CLIENT_SECRET';
const NO_LOCAL_FIELDS = { cmd: undefined, args: undefined, cwd: undefined };
const NO_REMOTE_FIELDS = Object.fromEntries(
  ['uri', 'headers', 'socket', 'client_id', 'client_secret_key', 'scopes'].map((field) => [
    field,
    undefined,
  ]),
);

/** The variables that a person named, without those that only hold a header's value. */
export function variableNames(spec: ServerSpec): string[] {
  const ours = Object.keys(isRemote(spec) ? spec.headers : {}).map(headerVariable);
  const names = new Set([...Object.keys(spec.envs), ...spec.envKeys]);
  return [...names].filter((name) => !ours.includes(name));
}

export function draftOf(input: ExtensionInput, old: ServerSpec | undefined, config: Config): Draft {
  const listed = input.variables ?? unchanged(old ? variableNames(old) : []);
  const values: Values = new Map(listed.map(({ name, value }) => [name, value]));
  const { clientSecret, ...ownFields } =
    input.type === 'stdio' ? localFields(input, values, config) : remoteFields(input, values, old);
  const barred = [...values].find(([name, value]) => isBarred(name) && value !== undefined);
  if (barred) throw invalid('variables', barredMessage(barred[0]));

  const plain = Object.entries(old?.envs ?? {}).filter(
    ([name]) => values.has(name) && values.get(name) === undefined,
  );
  const envKeys = [...values.keys()].filter((name) => !plain.some(([kept]) => kept === name));
  const secrets = new Map<string, string>();
  for (const [name, value] of values) if (value !== undefined) secrets.set(name, value);
  if (typeof clientSecret === 'string' && clientSecret) secrets.set(CLIENT_SECRET, clientSecret);
  const secretKey = ownFields.client_secret_key;
  return {
    fields: {
      type: input.type,
      name: input.name,
      ...(input.description !== undefined && { description: input.description || undefined }),
      ...ownFields,
      env: undefined,
      envs: plain.length > 0 ? Object.fromEntries(plain) : undefined,
      env_keys: envKeys.length > 0 ? envKeys : undefined,
      ...(input.timeout !== undefined && { timeout: input.timeout }),
    },
    secrets,
    secretNames: typeof secretKey === 'string' ? [...envKeys, secretKey] : envKeys,
  };
}

function unchanged(names: string[]): { name: string; value?: string }[] {
  return names.map((name) => ({ name }));
}

function barredMessage(name: string): string {
  const advice = name.toUpperCase() === 'PATH' ? ' Add folders with GOOSE_SEARCH_PATHS.' : '';
  return `${name} cannot be set for an extension, since it can hijack a process.${advice}`;
}

function localFields(
  input: Extract<ExtensionInput, { type: 'stdio' }>,
  values: Values,
  { env, paths }: Config,
): Draft['fields'] {
  // Without the secrets, so that none is filled in and written to the file.
  const shell = { home: paths.home, env: inheritedEnvironment(env), platform: process.platform };
  const { variables, cmd, args } = parseCommandLine(input.commandLine, shell);
  for (const [name, value] of Object.entries(variables)) values.set(name, value);
  const cwd = input.cwd === undefined ? {} : { cwd: input.cwd.trim() || undefined };
  return { ...NO_REMOTE_FIELDS, cmd, args, ...cwd };
}

function remoteFields(
  input: RemoteInput,
  values: Values,
  old: ServerSpec | undefined,
): Draft['fields'] {
  const before = isRemote(old) ? old : undefined;
  if (!namesVariable(input.uri, values)) checkAddress(input.uri);
  const listed = input.headers ?? unchanged(Object.keys(before?.headers ?? {}));
  const headers = new Map<string, string>();
  for (const { name, value } of listed) {
    headers.set(name, headerText(name, value, before?.headers ?? {}, values));
  }
  const clientId = (input.clientId ?? before?.clientId)?.trim() || undefined;
  const keptSecretKey = input.clientSecret === undefined ? before?.clientSecretKey : undefined;
  const scopes = input.scopes ?? before?.scopes;
  return {
    ...NO_LOCAL_FIELDS,
    uri: input.uri,
    headers: headers.size > 0 ? Object.fromEntries(headers) : undefined,
    client_id: clientId,
    client_secret_key: clientId && (input.clientSecret ? CLIENT_SECRET : keptSecretKey),
    scopes: scopes?.length ? scopes : undefined,
    clientSecret: clientId && input.clientSecret,
  };
}

/** What the file holds for a header. Its value goes to `values`, as a secret variable. */
function headerText(
  name: string,
  value: string | undefined,
  before: Record<string, string>,
  values: Values,
): string {
  const variable = headerVariable(name);
  const reference = `\${${variable}}`;
  if (value === undefined) {
    const kept = Object.hasOwn(before, name) ? before[name] : undefined;
    if (kept === undefined) throw invalid('headers', `Give the header ${name} a value.`);
    if (kept.includes(reference)) values.set(variable, undefined);
    return kept;
  }
  if (/[^\t\x20-\x7e\xa0-\xff]/.test(value.trim())) {
    throw invalid('headers', `The header ${name} has a character that HTTP does not allow.`);
  }
  if (namesVariable(value, values)) return value.trim();
  values.set(variable, value.trim());
  return reference;
}

function namesVariable(text: string, values: Values): boolean {
  const references = [...text.matchAll(VARIABLE_REFERENCE)];
  return references.some(([, bare, braced]) => values.has(bare ?? braced ?? ''));
}

function checkAddress(uri: string): void {
  const url = URL.parse(uri);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw invalid('uri', 'The address must begin with https:// or http://.');
  }
  if (url.username || url.password) {
    throw invalid('uri', 'Move the name and password from the address to an Authorization header.');
  }
}
