import { auth, computeScopeUnion, RegistrationRejectedError } from '@modelcontextprotocol/client';
import { messageOf } from '../../base/errors.ts';
import type { RemoteSpec } from '../config/spec.ts';
import { resolveVariables } from '../config/variables.ts';
import type { Challenge, Services } from '../session.ts';
import { readCredentials, updateCredentials } from './credentials.ts';
import { endpointOf } from './endpoint.ts';
import { explainFailure } from './failure.ts';
import { OAuthProvider } from './oauth-provider.ts';
import { RedirectListener } from './redirect-listener.ts';

interface SignIn {
  spec: RemoteSpec;
  challenge: Challenge;
  /** Ends the wait for the browser. */
  signal: AbortSignal;
  onSignedIn(): void;
}

/** Discovers, registers and gives the address to open. The rest follows when the browser is back. */
export async function beginSignIn(signIn: SignIn, services: Services): Promise<string> {
  const { spec, challenge, signal, onSignedIn } = signIn;
  const { config, secrets } = services;
  const endpoint = endpointOf(spec, await resolveVariables(spec, secrets), config);
  const stored = await readCredentials(spec, secrets);
  const ports = {
    fixed: config.getNumber('GOOSE_OAUTH_CALLBACK_PORT'),
    preferred: Number(URL.parse(stored.redirectUrl ?? '')?.port ?? 0),
  };
  const listener = await RedirectListener.open(ports, signal);
  const provider = new OAuthProvider(endpoint, services, listener.url);
  // A step up keeps what was granted before.
  const granted = stored.tokens && (stored.tokens.scope ?? stored.scope);
  const options = {
    serverUrl: endpoint.url,
    resourceMetadataUrl: challenge.resourceMetadataUrl,
    scope: computeScopeUnion(spec.scopes?.join(' '), granted, challenge.scope),
    fetchFn: endpoint.authFetch,
  };
  try {
    await auth(provider, { ...options, forceReauthorization: true });
    const url = provider.authorizationUrl;
    if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
      throw new Error('Its sign-in page is not an http or https address.');
    }
    listener.expect(provider.state(), async (reply) => {
      const authorizationCode = reply.get('code');
      // The text of an error is not shown: until `iss` is checked, anyone may have written it.
      if (!authorizationCode) throw new Error('The sign-in was refused or cancelled.');
      await auth(provider, { ...options, authorizationCode, iss: reply.get('iss') ?? undefined });
      await updateCredentials(spec, secrets, {
        scope: url.searchParams.get('scope') ?? undefined,
        resourceMetadataUrl: challenge.resourceMetadataUrl?.href,
      });
      onSignedIn();
    });
    return url.href;
  } catch (error) {
    listener.close();
    throw new Error(`The sign-in could not begin. ${causeOf(error, endpoint.url)}`, {
      cause: error,
    });
  }
}

function causeOf(error: unknown, url: URL): string {
  const isUnregistered =
    error instanceof RegistrationRejectedError || /dynamic client/i.test(messageOf(error));
  if (!isUnregistered) return messageOf(explainFailure(error, url));
  return (
    'The server does not register new clients. Edit the extension, and give it a client ID ' +
    'or a header with your key.'
  );
}
