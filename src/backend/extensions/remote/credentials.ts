import type { StoredOAuthClientInformation, StoredOAuthTokens } from '@modelcontextprotocol/client';
import { rememberSecret } from '../../base/redaction.ts';
import type { Secrets } from '../../identity/secrets.ts';
import type { RemoteSpec } from '../config/spec.ts';
import { signInSecretName } from '../config/variables.ts';

/** What a sign-in leaves behind. The SDK stamps the client and the tokens with their issuer. */
export interface Credentials {
  /** The entry's address when they were made. They are never sent to another. */
  uri: string;
  client?: StoredOAuthClientInformation;
  tokens?: StoredOAuthTokens;
  /** When the access token ends, in milliseconds since 1970. */
  expiresAt?: number;
  /** The redirect that the client is registered with. */
  redirectUrl?: string;
  /** What was asked for, since a token reply need not repeat it. */
  scope?: string;
  resourceMetadataUrl?: string;
}

export async function readCredentials(spec: RemoteSpec, secrets: Secrets): Promise<Credentials> {
  const stored = parse(await secrets.get(signInSecretName(spec.key)));
  if (stored?.uri !== spec.uri) return { uri: spec.uri };
  hide(stored);
  return stored;
}

export async function updateCredentials(
  spec: RemoteSpec,
  secrets: Secrets,
  change: Partial<Credentials>,
): Promise<void> {
  const credentials = { ...(await readCredentials(spec, secrets)), ...change };
  hide(credentials);
  await secrets.set(signInSecretName(spec.key), JSON.stringify(credentials));
}

export async function isSignedIn(spec: RemoteSpec, secrets: Secrets): Promise<boolean> {
  return (await readCredentials(spec, secrets)).tokens !== undefined;
}

/** A damaged record costs a new sign-in, and nothing else. */
function parse(json: string | undefined): Credentials | undefined {
  try {
    return JSON.parse(json ?? 'null') as Credentials;
  } catch {
    return undefined;
  }
}

function hide({ tokens, client }: Credentials): void {
  for (const value of [tokens?.access_token, tokens?.refresh_token, client?.client_secret]) {
    if (value) rememberSecret(value);
  }
}
