// An MCP server behind an authorization server that holds its clients to OAuth 2.1, and to
// RFC 7591 (registration), 8414 and 9728 (metadata), 8707 (resource) and 9207 (issuer).
import assert from 'node:assert/strict';
import { createHash, randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { listen, startHttpServer } from './http-server.ts';

function reply(response, status, body, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify(body));
  return true;
}

/** With `client`, that one is known beforehand and no other can register. */
export async function startOAuthServer({ form = 'modern', client } = {}) {
  const clients = new Map(client && [[client.client_id, client]]);
  const codes = new Map();
  const accessTokens = new Set();
  const refreshTokens = new Map();
  const seen = { registrations: 0, grants: [], tokens: [], refusals: [], headers: [] };

  function register(metadata) {
    assert.equal(metadata.token_endpoint_auth_method, 'none');
    assert.ok(metadata.grant_types.includes('refresh_token'));
    assert.match(metadata.redirect_uris[0], /^http:\/\/127\.0\.0\.1:\d+\//);
    const registered = { ...metadata, client_id: `client-${++seen.registrations}` };
    clients.set(registered.client_id, registered);
    return registered;
  }

  function authorize(query) {
    const { redirect_uris: allowed = [query.redirect_uri] } = clients.get(query.client_id);
    assert.ok(allowed.includes(query.redirect_uri), 'the redirect is not registered');
    assert.deepEqual(
      [query.response_type, query.code_challenge_method, query.resource, query.scope],
      ['code', 'S256', mcp.uri, 'notes'],
    );
    const code = randomUUID();
    codes.set(code, query);
    const answer = new URLSearchParams({ code, state: query.state, iss: issuer.origin });
    return `${query.redirect_uri}?${answer}`;
  }

  function authenticate(fields, header) {
    if (!client) return fields.client_id;
    assert.equal(header, `Basic ${btoa(`${client.client_id}:${client.client_secret}`)}`);
    return client.client_id;
  }

  function grant(fields, clientId) {
    assert.equal(fields.resource, mcp.uri);
    if (fields.grant_type === 'refresh_token') {
      assert.equal(refreshTokens.get(fields.refresh_token), clientId, 'the token is spent');
      refreshTokens.delete(fields.refresh_token);
    } else {
      const asked = codes.get(fields.code);
      codes.delete(fields.code);
      const challenge = createHash('sha256').update(fields.code_verifier).digest('base64url');
      assert.deepEqual(
        [fields.grant_type, clientId, fields.redirect_uri, challenge],
        ['authorization_code', asked.client_id, asked.redirect_uri, asked.code_challenge],
      );
    }
    const [access_token, refresh_token] = [randomUUID(), randomUUID()];
    accessTokens.add(access_token);
    refreshTokens.set(refresh_token, clientId);
    seen.grants.push(fields.grant_type);
    seen.tokens.push(access_token, refresh_token);
    return { access_token, refresh_token, token_type: 'Bearer', expires_in: 3600 };
  }

  const metadata = (origin) => ({
    issuer: origin,
    authorization_endpoint: `${origin}/authorize`,
    token_endpoint: `${origin}/token`,
    registration_endpoint: client ? undefined : `${origin}/register`,
    response_types_supported: ['code'],
    grant_types_supported: ['authorization_code', 'refresh_token'],
    code_challenge_methods_supported: ['S256'],
    token_endpoint_auth_methods_supported: [client ? 'client_secret_basic' : 'none'],
    authorization_response_iss_parameter_supported: true,
  });

  async function route(request, response) {
    const { pathname, searchParams } = new URL(request.url, issuer.origin);
    const body = await text(request);
    switch (`${request.method} ${pathname}`) {
      case 'GET /.well-known/oauth-authorization-server':
        return reply(response, 200, metadata(issuer.origin));
      case 'POST /register':
        return reply(response, 201, register(JSON.parse(body)));
      case 'GET /authorize':
        return reply(response, 302, {}, { location: authorize(Object.fromEntries(searchParams)) });
      case 'POST /token': {
        assert.match(request.headers['content-type'], /^application\/x-www-form-urlencoded/);
        const fields = Object.fromEntries(new URLSearchParams(body));
        const clientId = authenticate(fields, request.headers.authorization);
        return reply(response, 200, grant(fields, clientId));
      }
      default:
        return reply(response, 404, {});
    }
  }

  const issuer = await listen((request, response) => {
    seen.headers.push(request.headers);
    route(request, response).catch((error) => {
      seen.refusals.push(error.message);
      reply(response, 400, { error: 'invalid_grant' });
    });
  });
  const mcp = await startHttpServer(form, async (request, response) => {
    if (request.url === '/resource-metadata') {
      const about = { authorization_servers: [issuer.origin], scopes_supported: ['notes'] };
      return reply(response, 200, { resource: mcp.uri, ...about });
    }
    if (accessTokens.has(request.headers.authorization?.replace('Bearer ', ''))) return false;
    const challenge = `Bearer resource_metadata="${mcp.origin}/resource-metadata"`;
    return reply(response, 401, { error: 'invalid_token' }, { 'www-authenticate': challenge });
  });

  return {
    uri: mcp.uri,
    seen,
    expireAccessTokens: () => accessTokens.clear(),
    revokeAll() {
      accessTokens.clear();
      refreshTokens.clear();
    },
    [Symbol.dispose]() {
      issuer[Symbol.dispose]();
      mcp[Symbol.dispose]();
    },
  };
}
