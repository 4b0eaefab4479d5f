import { createHmac, randomBytes } from 'node:crypto';
import { jwtVerify, SignJWT } from 'jose';
import * as z from 'zod';
import { Scope } from '../../contracts/identity.ts';
import type { AccessToken, Actor, Login, SignIn } from '../../contracts/identity.ts';
import { AppError } from '../base/errors.ts';
import { storedOnce } from '../store/meta.ts';
import type { Store } from '../store/store.ts';
import { SYSTEM } from './access.ts';
import { findCredential, hashSecret, issueCredential, stillStands } from './credentials.ts';
import type { Credential } from './credentials.ts';
import { userWithPassword } from './passwords.ts';
import { rotateRefreshToken } from './refreshing.ts';
import { emitSignedOut } from './sign-ins.ts';
import { actorOf, localOwner, requireUser } from './users.ts';

const ACCESS_TOKEN_SECONDS = 15 * 60;

const Claims = z.object({ sub: z.string(), scopes: z.array(Scope), cid: z.string().optional() });

function unauthorized(message: string): AppError {
  return new AppError('UNAUTHORIZED', message);
}

/** Turns credentials into actors. */
export class Authenticator {
  readonly #store: Store;
  readonly #signingKey: Uint8Array;
  readonly #desktopHash: string | undefined;

  private constructor(store: Store, signingKey: Uint8Array, desktopSecret?: string) {
    this.#store = store;
    this.#signingKey = signingKey;
    this.#desktopHash = desktopSecret && hashSecret(desktopSecret);
  }

  /** The desktop's secret acts as the owner while this process lives, and is never stored. */
  static async open(store: Store, desktopSecret?: string): Promise<Authenticator> {
    const makeKey = async (): Promise<string> => randomBytes(32).toString('base64');
    const key =
      store.team?.key.derive('tokens') ??
      Buffer.from(await storedOnce(store, SYSTEM, 'signingKey', makeKey), 'base64');
    return new Authenticator(store, key, desktopSecret);
  }

  /** Takes an API key, an access token or the desktop's secret. */
  async authenticate(secret: string | undefined): Promise<Actor> {
    if (!secret) throw unauthorized('Send an API key in X-API-Key, or a bearer token.');
    if (hashSecret(secret) === this.#desktopHash) return localOwner(this.#store);
    if (secret.includes('.')) return this.#readAccessToken(secret);
    const key = await findCredential(this.#store.db, 'key', secret);
    if (!key) throw unauthorized('That API key is not known.');
    return this.#holderOf(key);
  }

  /** A secret that every process on this store has. */
  keyFor(purpose: string): string {
    return createHmac('sha256', this.#signingKey).update(`key\n${purpose}`).digest('base64');
  }

  /** A code that signs one browser in as the actor. */
  async createSignInCode(actor: Actor): Promise<string> {
    return (await this.#store.write(actor, (tx) => issueCredential(tx, 'code', actor))).secret;
  }

  async exchangeCode(code: string, device: string | null): Promise<SignIn> {
    const actor = await this.#store.write(SYSTEM, async (tx) => {
      const found = await findCredential(tx.db, 'code', code);
      if (!found) throw unauthorized('That sign-in link has been used already, or has expired.');
      await tx.db.deleteFrom('credentials').where('id', '=', found.id).execute();
      return this.#holderOf(found);
    });
    return this.#signIn(actor, { name: device });
  }

  async logIn(
    { email = '', password = '', api_key }: Login,
    { network, device }: { network: string; device: string | null },
  ): Promise<SignIn> {
    if (api_key) {
      const key = await findCredential(this.#store.db, 'key', api_key);
      if (!key) throw unauthorized('That API key is not known.');
      return this.#signIn(await this.#holderOf(key), { name: device, parentId: key.id });
    }
    const userId = await userWithPassword(this.#store, { email, password }, network);
    if (!userId) throw unauthorized('The address or the password is wrong.');
    return this.signInAs(userId, device);
  }

  /** For a person who has shown who they are. It is not narrowed, so it follows a change of role. */
  async signInAs(userId: string, device: string | null): Promise<SignIn> {
    return this.#signIn(await actorOf(this.#store.db, userId), { name: device }, Scope.options);
  }

  /** Its access tokens end with it. */
  async logOut(actor: Actor, refreshToken?: string): Promise<void> {
    await this.#store.write(actor, async (tx) => {
      const own = tx.db
        .deleteFrom('credentials')
        .where('kind', '=', 'refresh')
        .where('userId', '=', actor.id);
      const { numDeletedRows } = await own
        .where(({ or, eb }) =>
          or([
            eb('id', '=', actor.credentialId ?? ''),
            eb('hash', '=', hashSecret(refreshToken ?? '')),
          ]),
        )
        .executeTakeFirstOrThrow();
      if (numDeletedRows > 0) await emitSignedOut(tx, actor.id);
    });
  }

  /** The desktop's secret stands in for a refresh token, and stays as it is. */
  async refresh(secret: string, retryKey?: string): Promise<SignIn> {
    if (hashSecret(secret) === this.#desktopHash) {
      const owner = await localOwner(this.#store);
      return { ...(await this.#accessTokenFor(owner)), refresh_token: secret };
    }
    const { signIn, next } = await rotateRefreshToken(
      this.#store,
      this.#signingKey,
      secret,
      retryKey,
    );
    return { ...(await this.#accessTokenFor(await this.#holderOf(signIn))), refresh_token: next };
  }

  async #signIn(
    actor: Actor,
    facts: Partial<Pick<Credential, 'name' | 'parentId'>>,
    scopes = actor.scopes,
  ): Promise<SignIn> {
    const { id, secret } = await this.#store.write(actor, async (tx) => {
      // They may have been removed while their password was checked.
      await requireUser(tx.db, 'email', actor.id);
      await tx.emit({ type: 'user.signed_in', entityType: 'user', entityId: actor.id });
      return issueCredential(tx, 'refresh', { id: actor.id, scopes }, facts);
    });
    return {
      ...(await this.#accessTokenFor({ ...actor, credentialId: id })),
      refresh_token: secret,
    };
  }

  async #holderOf({ id, userId, scopes }: Credential): Promise<Actor> {
    return {
      ...(await actorOf(this.#store.db, userId, JSON.parse(scopes) as Scope[])),
      credentialId: id,
    };
  }

  async #accessTokenFor(actor: Actor): Promise<AccessToken> {
    const { id, role, scopes, hasShell: shell, credentialId: cid } = actor;
    const { email } = await this.#store.db
      .selectFrom('users')
      .select('email')
      .where('id', '=', id)
      .executeTakeFirstOrThrow();
    const team = this.#store.team !== undefined;
    const token = await new SignJWT({ email: email ?? '', role, scopes, cid, shell, team })
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(id)
      .setIssuedAt()
      .setExpirationTime(`${ACCESS_TOKEN_SECONDS}s`)
      .sign(this.#signingKey);
    return { access_token: token, expires_in: ACCESS_TOKEN_SECONDS };
  }

  async #readAccessToken(token: string): Promise<Actor> {
    const { payload } = await jwtVerify(token, this.#signingKey, { algorithms: ['HS256'] }).catch(
      () => Promise.reject(unauthorized('That token is not valid, or has expired.')),
    );
    const { sub, scopes, cid } = Claims.parse(payload);
    const { db } = this.#store;
    if (!(await stillStands(db, cid))) throw unauthorized('That sign-in has ended.');
    return { ...(await actorOf(db, sub, scopes)), credentialId: cid };
  }
}
