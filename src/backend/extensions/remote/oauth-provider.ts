import type * as mcp from '@modelcontextprotocol/client';
import { log } from '../../base/log.ts';
import { VERSION } from '../../base/product.ts';
import { secretFor } from '../config/variables.ts';
import type { Services } from '../session.ts';
import { readCredentials, updateCredentials } from './credentials.ts';
import type { Credentials } from './credentials.ts';
import type { Endpoint } from './endpoint.ts';

/** The state of one run of the SDK's OAuth flow, over the stored credentials. */
export class OAuthProvider implements mcp.OAuthClientProvider {
  readonly redirectUrl: string;
  readonly clientMetadataUrl: string | undefined;
  readonly sdkLogger = { warn: (message: unknown): void => log.warn(String(message)) };
  /** Where the person signs in. Set when the flow cannot go on without them. */
  authorizationUrl: URL | undefined;
  readonly #endpoint: Endpoint;
  readonly #services: Services;
  readonly #state = crypto.randomUUID();
  #verifier = '';
  #discovery: mcp.OAuthDiscoveryState | undefined;
  #tokensRead: mcp.StoredOAuthTokens | undefined;

  constructor(endpoint: Endpoint, services: Services, redirectUrl: string) {
    this.#endpoint = endpoint;
    this.#services = services;
    this.redirectUrl = redirectUrl;
    this.clientMetadataUrl = services.config.get('GOOSEFACTORY_OAUTH_CLIENT_METADATA_URL');
  }

  get clientMetadata(): mcp.OAuthClientMetadata {
    return {
      client_name: 'GooseFactory',
      software_version: VERSION,
      redirect_uris: [this.redirectUrl],
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'none',
    };
  }

  state(): string {
    return this.#state;
  }

  async clientInformation(
    context?: mcp.OAuthClientInformationContext,
  ): Promise<mcp.StoredOAuthClientInformation | undefined> {
    const { client, redirectUrl } = await this.#read();
    const { clientId, spec } = this.#endpoint;
    if (!clientId) return redirectUrl === this.redirectUrl ? client : undefined;
    const issuer = client?.client_id === clientId ? client.issuer : undefined;
    if (issuer && context && issuer !== context.issuer) {
      throw new Error(
        `The server now signs in through ${context.issuer}, and its client ID is for ${issuer}. ` +
          'If that is right, sign out and then in again.',
      );
    }
    const { key, clientSecretKey } = spec;
    const secret =
      clientSecretKey && (await secretFor(this.#services.secrets, key, clientSecretKey));
    if (!issuer) await this.#update({ client: { client_id: clientId, issuer: context?.issuer } });
    return { client_id: clientId, client_secret: secret, issuer: context?.issuer };
  }

  saveClientInformation(client: mcp.StoredOAuthClientInformation): Promise<void> {
    return this.#update({ client, redirectUrl: this.redirectUrl });
  }

  async tokens(): Promise<mcp.StoredOAuthTokens | undefined> {
    this.#tokensRead = (await this.#read()).tokens;
    return this.#tokensRead;
  }

  saveTokens(tokens: mcp.StoredOAuthTokens): Promise<void> {
    const expiresAt = tokens.expires_in ? Date.now() + tokens.expires_in * 1000 : undefined;
    return this.#update({ tokens, expiresAt, redirectUrl: this.redirectUrl });
  }

  async invalidateCredentials(scope: string): Promise<void> {
    if (scope === 'all' || scope === 'client') await this.#update({ client: undefined });
    if (scope !== 'all' && scope !== 'tokens') return;
    // Our refresh token may have been refused because another process has just used it.
    const { tokens } = await this.#read();
    if (tokens && tokens.access_token === this.#tokensRead?.access_token) {
      await this.#update({ tokens: undefined });
    }
  }

  redirectToAuthorization(url: URL): void {
    this.authorizationUrl = url;
  }

  saveCodeVerifier(verifier: string): void {
    this.#verifier = verifier;
  }

  codeVerifier(): string {
    return this.#verifier;
  }

  // Kept for this run alone, so that the next one notices a change of authorization server.
  saveDiscoveryState(discovery: mcp.OAuthDiscoveryState): void {
    this.#discovery = discovery;
  }

  discoveryState(): mcp.OAuthDiscoveryState | undefined {
    return this.#discovery;
  }

  #read(): Promise<Credentials> {
    return readCredentials(this.#endpoint.spec, this.#services.secrets);
  }

  #update(change: Partial<Credentials>): Promise<void> {
    return updateCredentials(this.#endpoint.spec, this.#services.secrets, change);
  }
}
