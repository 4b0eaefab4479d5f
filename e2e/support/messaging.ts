// Receivers on loopback: a real mail server, and Discord, Twilio and a push service at the wire.
import {
  createDecipheriv,
  createECDH,
  createPublicKey,
  hkdfSync,
  randomBytes,
  verify,
} from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

/**
 * `accept(request, body)` gives `[status, json, headers]`, and keeps what it takes in `received`.
 * `will(...replies)` puts replies before it. `faults` has what broke the service's rules.
 */
export async function startReceiver(
  accept = (request, body) => ({ headers: request.headers, body: String(body) }),
  status = 200,
) {
  const scripted = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const reply = ([code, json = {}, headers]) =>
      response
        .writeHead(code, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(json));
    receiver.requests.push({ at: Date.now(), headers: request.headers, body: String(body) });
    if (scripted.length > 0) return reply(scripted.shift());
    try {
      receiver.received.push(accept(request, body));
      reply([status]);
    } catch (error) {
      receiver.faults.push(error.message);
      reply([error.status ?? 400, { message: error.message, code: error.code }]);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const receiver = {
    port,
    url: `http://127.0.0.1:${port}`,
    requests: [],
    received: [],
    faults: [],
    will: (...replies) => void scripted.push(...replies),
    close: () => void server.close().closeAllConnections(),
  };
  return receiver;
}

function demand(holds, message, more) {
  if (!holds) throw Object.assign(new Error(message), more);
}

export const DISCORD_PATH = '/api/webhooks/123456789012345678/a-secret-token';
export const discordLimited = (seconds) => [
  429,
  { message: 'You are being rate limited.', retry_after: seconds, global: false },
  { 'retry-after': String(Math.ceil(seconds)) },
];

/** Keeps each embed, with `mayPing` unless the message turned mentions off. */
export function startDiscord() {
  return startReceiver((request, bytes) => {
    const url = new URL(request.url, 'http://discord.test');
    demand(url.pathname === DISCORD_PATH, 'Unknown Webhook', { status: 404, code: 10_015 });
    demand(request.headers['content-type'] === 'application/json', 'Invalid content type');
    demand(url.searchParams.get('wait') === 'true', 'Sent without wait');
    const { content = '', embeds = [], allowed_mentions } = JSON.parse(bytes);
    demand(content || embeds.length > 0, 'Cannot send an empty message', { code: 50_006 });
    const fits = ({ title = '', description = '', url: link = 'https://' }) =>
      title.length <= 256 && description.length <= 4096 && /^https?:/.test(link);
    const isValid = content.length <= 2000 && embeds.length <= 10 && embeds.every(fits);
    demand(isValid, 'Invalid Form Body', { code: 50_035 });
    return { ...embeds[0], mayPing: allowed_mentions?.parse?.length !== 0 };
  });
}

export const TWILIO = {
  accountSid: `AC${'0a'.repeat(16)}`,
  authToken: 'twilio-token-0123',
  from: '+15555550100',
};
export const TWILIO_LIMITED = [
  429,
  { code: 20_429, message: 'Too Many Requests', status: 429 },
  { 'retry-after': '1' },
];

export function startTwilio() {
  return startReceiver(({ url, headers }, bytes) => {
    const { accountSid, authToken, from } = TWILIO;
    const isKnown = headers.authorization === `Basic ${btoa(`${accountSid}:${authToken}`)}`;
    demand(isKnown, 'Authenticate', { status: 401, code: 20_003 });
    demand(url === `/2010-04-01/Accounts/${accountSid}/Messages.json`, 'Not found', {
      status: 404,
    });
    const isForm = headers['content-type'] === 'application/x-www-form-urlencoded';
    const form = Object.fromEntries(new URLSearchParams(isForm ? String(bytes) : ''));
    demand(/^\+\d{7,15}$/.test(form.To), "Invalid 'To' Phone Number", { code: 21_211 });
    demand(form.From === from, "The 'From' number is not yours", { code: 21_606 });
    demand(form.Body?.length > 0 && form.Body.length <= 1600, 'Bad body', { code: 21_617 });
    return form;
  }, 201);
}

/** RFC 8292. */
function checkVapid(authorization, audience, applicationKey) {
  const [, token, key] = /^vapid t=([\w.-]+), ?k=([\w-]+)$/.exec(authorization) ?? [];
  demand(token && key === applicationKey, 'Not the key of the subscription', { status: 403 });
  const [header, claims, signature] = token.split('.');
  const point = Buffer.from(key, 'base64url');
  const [x, y] = [point.subarray(1, 33), point.subarray(33)].map((half) =>
    half.toString('base64url'),
  );
  const publicKey = createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y } });
  const signer = { key: publicKey, dsaEncoding: 'ieee-p1363' };
  const isSigned = verify(
    'sha256',
    Buffer.from(`${header}.${claims}`),
    signer,
    Buffer.from(signature, 'base64url'),
  );
  const { aud, exp, sub } = JSON.parse(Buffer.from(claims, 'base64url'));
  const left = exp - Date.now() / 1000;
  const isValid =
    isSigned && aud === audience && left > 0 && left <= 86_400 && /^(mailto|https):/.test(sub);
  demand(isValid, 'Bad token', { status: 403 });
}

/** RFC 8291, as the browser does it. */
function decrypt(bytes, browser, auth) {
  const [salt, sender, sealed] = [
    bytes.subarray(0, 16),
    bytes.subarray(21, 86),
    bytes.subarray(86),
  ];
  const info = Buffer.concat([Buffer.from('WebPush: info\0'), browser.getPublicKey(), sender]);
  const secret = hkdfSync('sha256', browser.computeSecret(sender), auth, info, 32);
  const derive = (name, size) =>
    Buffer.from(hkdfSync('sha256', Buffer.from(secret), salt, `Content-Encoding: ${name}\0`, size));
  const cipher = createDecipheriv('aes-128-gcm', derive('aes128gcm', 16), derive('nonce', 12));
  cipher.setAuthTag(sealed.subarray(-16));
  const padded = Buffer.concat([cipher.update(sealed.subarray(0, -16)), cipher.final()]);
  return JSON.parse(padded.subarray(0, padded.lastIndexOf(2)));
}

/** A push service with one subscription, made for that application key. */
export async function startPushService(applicationKey) {
  const browser = createECDH('prime256v1');
  const auth = randomBytes(16);
  const keys = { p256dh: browser.generateKeys('base64url'), auth: auth.toString('base64url') };
  const service = await startReceiver(({ headers }, bytes) => {
    checkVapid(headers.authorization, service.url, applicationKey);
    demand(/^\d+$/.test(headers.ttl), 'TTL is missing');
    demand(headers['content-encoding'] === 'aes128gcm', 'Unknown encoding', { status: 415 });
    demand(bytes.length <= 4096, 'Too large', { status: 413 });
    return decrypt(bytes, browser, auth);
  }, 201);
  return Object.assign(service, {
    subscription: { endpoint: `${service.url}/push/a-secret-path`, keys },
  });
}

/** `will(code)` refuses the next recipient. */
export async function startMailServer() {
  const login = { user: 'factory', password: 'mail-password-0123' };
  const refusals = [];
  const received = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ username, password }, _session, done) =>
      username === login.user && password === login.password
        ? done(null, { user: username })
        : done(new Error('Wrong login')),
    onRcptTo(_address, _session, done) {
      const responseCode = refusals.shift();
      done(responseCode && Object.assign(new Error('Not now'), { responseCode }));
    },
    async onData(stream, { envelope }, done) {
      const mail = await PostalMime.parse(Buffer.concat(await stream.toArray()));
      received.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.server.address();
  return {
    received,
    settings: { host: '127.0.0.1', port, security: 'none', from: 'factory@example.com', ...login },
    will: (code) => void refusals.push(code),
    close: () => server.close(),
  };
}
