// The `login` command: the authorization code flow with PKCE, and the device flow.
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../errors.ts';
import type { Settings } from '../settings.ts';
import type { Api, OauthScheme } from '../types.ts';
import { OauthClient, OauthError } from './oauth-client.ts';
import { saveTokens, tokenFile, type Tokens } from './token-file.ts';

const PATIENCE_MS = 10 * 60_000;

function say(text: string): void {
  process.stdout.write(`${text.replace(/(?!\n)\p{C}/gu, '')}\n`);
}

function awaitCode(server: Server, state: string): Promise<string> {
  return new Promise((resolve, reject) => {
    setTimeout(reject, PATIENCE_MS, new Refusal('Nobody signed in within ten minutes.')).unref();
    server.on('request', (request, response) => {
      const query = new URLSearchParams(request.url?.split('?')[1]);
      const code = query.get('code');
      const isOurs = query.get('state') === state;
      response.writeHead(isOurs ? 200 : 400, { 'content-type': 'text/plain', connection: 'close' });
      if (!isOurs) return void response.end('This is not the sign-in that was started.');
      response.end(code ? 'You can close this page.' : 'The sign-in was refused.');
      if (code) resolve(code);
      else reject(new Refusal(`The sign-in was refused: ${query.get('error') ?? 'no code came'}.`));
    });
  });
}

async function codeFlow(client: OauthClient, clientId: string): Promise<Tokens> {
  const url = await client.url('authorizationUrl');
  const server = createServer();
  await once(
    server.listen(Number(client.setting('API_LOGIN_PORT') ?? 0), '127.0.0.1'),
    'listening',
  );
  try {
    const redirect = `http://127.0.0.1:${(server.address() as AddressInfo).port}/callback`;
    const state = randomBytes(16).toString('base64url');
    const verifier = randomBytes(32).toString('base64url');
    const query = {
      response_type: 'code',
      client_id: clientId,
      redirect_uri: redirect,
      state,
      code_challenge: createHash('sha256').update(verifier).digest('base64url'),
      code_challenge_method: 'S256',
      ...client.scope,
    };
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
    say(`Open this address to sign in:\n${url.href}`);
    const code = await awaitCode(server, state);
    return await client.grant({
      grant_type: 'authorization_code',
      code,
      redirect_uri: redirect,
      code_verifier: verifier,
    });
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

async function deviceFlow(client: OauthClient): Promise<Tokens> {
  const answer = await client.post('deviceUrl', client.scope);
  const address =
    answer.verification_uri_complete ?? answer.verification_uri ?? answer.verification_url;
  say(`Open ${String(address)} and enter the code ${String(answer.user_code)}`);
  const deadline = Date.now() + (Number(answer.expires_in) * 1000 || PATIENCE_MS);
  const fields = {
    grant_type: 'urn:ietf:params:oauth:grant-type:device_code',
    device_code: String(answer.device_code),
  };
  let seconds = Number(answer.interval) || 5;
  while (Date.now() < deadline) {
    await sleep(seconds * 1000);
    try {
      return await client.grant(fields);
    } catch (error) {
      const reason = error instanceof OauthError && error.reason;
      if (reason === 'slow_down') seconds += 5;
      else if (reason !== 'authorization_pending') throw error;
    }
  }
  throw new Refusal('The code ran out before anyone entered it.');
}

export async function login(
  api: Api,
  settings: Settings,
  options: { device?: boolean; scheme?: string },
): Promise<void> {
  const schemes = Object.entries(api.schemes).filter(
    (entry): entry is [string, OauthScheme] => entry[1].kind === 'oauth',
  );
  const [, scheme] = schemes.find(([name]) => name === (options.scheme ?? name)) ?? [];
  if (!scheme) {
    const names = schemes.map(([name]) => name).join(', ');
    throw new Refusal(
      names ? `--scheme must be one of: ${names}.` : 'This API does not use OAuth.',
    );
  }
  const client = new OauthClient(api, settings, scheme);
  const clientId = client.setting('API_CLIENT_ID');
  if (!clientId) throw new Refusal(`Set API_CLIENT_ID${scheme.suffix} to your OAuth client's id.`);
  const byDevice = options.device || (scheme.deviceUrl && !scheme.authorizationUrl);
  const tokens = await (byDevice ? deviceFlow(client) : codeFlow(client, clientId));
  const file = tokenFile(api.name, settings.env);
  saveTokens(file, client.storeKey, tokens);
  say(`Signed in. The tokens are in ${file}`);
}
