// A person's yes or no to an MCP client.
import type Provider from 'oidc-provider';
import type { Interaction, InteractionResults } from 'oidc-provider';
import type { Actor, Scope } from '../../../contracts/identity.ts';
import type { Consent } from '../../../contracts/people.ts';
import { AppError } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/text.ts';
import type { Store } from '../../store/store.ts';
import { issueCredential } from '../credentials.ts';
import { REQUEST_COOKIE } from './provider.ts';
import { keepClient } from './records.ts';
import { MCP_SCOPE } from './tokens.ts';

const MAX_NAME = 80;
const FOR_DEPLOYED: Scope[] = ['pipelines:read', 'pipelines:write'];

export interface ConsentRequest {
  provider: Provider;
  id: string;
  /** The browser's `Cookie` header. */
  cookies: string;
}

/** The cookie shows that this browser began it. A request passed on in a link would serve its sender. */
async function interactionOf({ provider, id, cookies }: ConsentRequest): Promise<Interaction> {
  const isOwn = cookies.split(/; */).includes(`${REQUEST_COOKIE}=${id}`);
  const interaction = isOwn ? await provider.Interaction.find(id) : undefined;
  if (interaction && !interaction.result) return interaction;
  const message =
    'This request has expired, or began in another browser. Start it again from your MCP client.';
  throw new AppError('NOT_FOUND', message);
}

async function consentOf(
  provider: Provider,
  actor: Actor,
  { params }: Interaction,
): Promise<Consent> {
  const client = await provider.Client.find(String(params.client_id));
  const resource = String([params.resource].flat()[0]);
  const isFactory = new URL(resource).pathname === '/mcp';
  return {
    clientName: shorten(oneLine(client?.clientName ?? ''), MAX_NAME) || 'An MCP client',
    redirectUri: String(params.redirect_uri),
    resource,
    scopes: actor.scopes.filter((scope) => isFactory || FOR_DEPLOYED.includes(scope)),
  };
}

export async function readConsent(actor: Actor, request: ConsentRequest): Promise<Consent> {
  return consentOf(request.provider, actor, await interactionOf(request));
}

async function allow(
  store: Store,
  actor: Actor,
  { provider, clientId }: { provider: Provider; clientId: string },
  { clientName, resource, scopes }: Consent,
): Promise<InteractionResults> {
  const grant = new provider.Grant({ accountId: actor.id, clientId });
  grant.jti = await store.write(actor, async (tx) => {
    const own = await tx.db
      .selectFrom('credentials')
      .select(['id', 'kind', 'parentId'])
      .where('id', '=', actor.credentialId ?? '')
      .executeTakeFirst();
    // What was allowed with a key ends with that key.
    const parentId = own?.kind === 'key' ? own.id : own?.parentId;
    const name = `${clientName}, at ${new URL(resource).pathname}`;
    const { id } = await issueCredential(tx, 'grant', { id: actor.id, scopes }, { name, parentId });
    await keepClient(tx.db, clientId);
    const data = { clientName, resource, scopes };
    await tx.emit({ type: 'user.client_allowed', entityType: 'user', entityId: actor.id, data });
    return id;
  });
  grant.addOIDCScope(MCP_SCOPE);
  grant.addResourceScope(resource, MCP_SCOPE);
  return { login: { accountId: actor.id }, consent: { grantId: await grant.save() } };
}

/** Gives where the browser goes next, on its way back to the client. */
export async function answerConsent(
  store: Store,
  actor: Actor,
  request: ConsentRequest,
  answer: 'allow' | 'allow_reading' | 'deny',
): Promise<{ url: string }> {
  const { provider } = request;
  const interaction = await interactionOf(request);
  const consent = await consentOf(provider, actor, interaction);
  if (answer === 'allow_reading')
    consent.scopes = consent.scopes.filter((scope) => scope.endsWith(':read'));
  const client = { provider, clientId: String(interaction.params.client_id) };
  interaction.result =
    answer === 'deny'
      ? { error: 'access_denied', error_description: 'The person did not allow it.' }
      : await allow(store, actor, client, consent);
  await interaction.persist();
  return { url: interaction.returnTo };
}
