// Signing in through OpenID Connect. The browser holds the flow's one secret, so any node can finish it.
import * as oidc from 'openid-client';
import * as z from 'zod';
import { Role } from '../../contracts/identity.ts';
import { Address, PersonName } from '../../contracts/people.ts';
import { AppError, invalid, messageOf } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import type { Store } from '../store/store.ts';
import { SYSTEM } from './access.ts';
import { hashSecret } from './credentials.ts';
import { addPerson, personWithAddress } from './people.ts';
import type { Secrets } from './secrets.ts';
import { presentUsers } from './users.ts';

const ISSUER = 'GOOSEFACTORY_OIDC_ISSUER';
const CLIENT_ID = 'GOOSEFACTORY_OIDC_CLIENT_ID';
const ROLE = 'GOOSEFACTORY_OIDC_ROLE';
const TRUST_EMAIL = 'GOOSEFACTORY_OIDC_TRUST_EMAIL';
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const TIMEOUT_SECONDS = 15;

const Profile = z.object({
  email: Address.optional().catch(undefined),
  email_verified: z.union([z.boolean(), z.stringbool()]).catch(false),
  name: PersonName.optional().catch(undefined),
});
type Profile = z.infer<typeof Profile>;

interface Surroundings {
  store: Store;
  config: Config;
  secrets: Secrets;
}

async function discover({ config, secrets }: Surroundings): Promise<oidc.Configuration> {
  const [issuer, clientId] = [URL.parse(config.get(ISSUER) ?? ''), config.get(CLIENT_ID)];
  if (!issuer || !clientId) {
    throw new AppError('CONFLICT', `OpenID Connect needs ${ISSUER}, a URL, and ${CLIENT_ID}.`);
  }
  const secret = await secrets.get('GOOSEFACTORY_OIDC_CLIENT_SECRET');
  const options = {
    timeout: TIMEOUT_SECONDS,
    execute: LOOPBACK.includes(issuer.hostname) ? [oidc.allowInsecureRequests] : [],
  };
  // Basic is the standard's default, and some providers list only the other.
  const authenticate: oidc.ClientAuth = (server, ...request) => {
    const isBasic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic');
    const method = isBasic === false ? oidc.ClientSecretPost : oidc.ClientSecretBasic;
    return (secret ? method(secret) : oidc.None())(server, ...request);
  };
  return oidc
    .discovery(issuer, clientId, undefined, authenticate, options)
    .catch((cause: unknown) => {
      const message = `The sign-in service at ${issuer.origin} cannot be used: ${messageOf(cause)}`;
      throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
    });
}

function checksOf(verifier: string): { state: string; nonce: string } {
  return { state: hashSecret(`state ${verifier}`), nonce: hashSecret(`nonce ${verifier}`) };
}

export async function beginOidc(
  surroundings: Surroundings,
  origin: string,
): Promise<{ url: string; verifier: string }> {
  const verifier = oidc.randomPKCECodeVerifier();
  const { href } = oidc.buildAuthorizationUrl(await discover(surroundings), {
    ...checksOf(verifier),
    redirect_uri: `${origin}/`,
    scope: 'openid email profile',
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  });
  return { url: href, verifier };
}

function newcomersRole(config: Config): Role | undefined {
  const { data, success } = Role.exclude(['owner']).optional().safeParse(config.get(ROLE));
  if (success) return data;
  throw invalid(ROLE, `${ROLE} must be admin, operator, viewer or agent.`);
}

/** The address finds a person once. From then on the subject does, which a provider never reuses. */
function userOf(
  { store, config }: Surroundings,
  oidcSubject: string,
  { email, email_verified: isVerified, name }: Profile,
): Promise<string> {
  return store.write(SYSTEM, async (tx) => {
    const known = await presentUsers(tx.db)
      .select('id')
      .where('oidcSubject', '=', oidcSubject)
      .executeTakeFirst();
    if (known) return known.id;
    if (!email || !(isVerified || config.getFlag(TRUST_EMAIL))) {
      throw new AppError('FORBIDDEN', 'The sign-in service gave no verified address for you.');
    }
    const [invited, role] = [await personWithAddress(tx.db, email), newcomersRole(config)];
    if (invited?.usesOidc) {
      throw new AppError(
        'FORBIDDEN',
        `${email} belongs to another account of the sign-in service.`,
      );
    }
    const id = invited?.id ?? (role && (await addPerson(tx, { email, name, role })));
    if (!id) throw new AppError('FORBIDDEN', `${email} has not been invited. Ask an admin.`);
    const change = { oidcSubject, name: invited?.hasPassword ? undefined : name };
    await tx.db.updateTable('users').set(change).where('id', '=', id).execute();
    await tx.db
      .deleteFrom('credentials')
      .where((where) => where.and({ userId: id, kind: 'link' }))
      .execute();
    await tx.emit({ type: 'user.oidc_linked', entityType: 'user', entityId: id, data: { email } });
    return id;
  });
}

function causeOf(error: unknown): string {
  const { error_description: words, error: code } = error as Record<string, string | undefined>;
  return words ?? code ?? messageOf(error);
}

/** `query` is what the provider sent the browser back with. Gives the user's id. */
export async function finishOidc(
  surroundings: Surroundings,
  origin: string,
  { query, verifier }: { query: string; verifier: string },
): Promise<string> {
  const provider = await discover(surroundings);
  const { state, nonce } = checksOf(verifier);
  const checks = { pkceCodeVerifier: verifier, expectedState: state, expectedNonce: nonce };
  const returned = Object.assign(new URL(origin), { search: query });
  let claims: oidc.IDToken;
  let profile: object;
  try {
    const tokens = await oidc.authorizationCodeGrant(provider, returned, checks);
    claims = tokens.claims() as oidc.IDToken;
    profile = claims.email
      ? claims
      : await oidc.fetchUserInfo(provider, tokens.access_token, claims.sub);
  } catch (cause) {
    throw new AppError('UNAUTHORIZED', `The sign-in did not go through: ${causeOf(cause)}`, {
      cause,
    });
  }
  return userOf(surroundings, `${claims.iss} ${claims.sub}`, Profile.parse(profile));
}
