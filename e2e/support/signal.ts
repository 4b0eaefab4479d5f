// signal-cli's HTTP daemon at the wire, for several accounts and with `--receive-mode on-connection`.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

export const ACCOUNT = '+15555550100';

const RECIPIENT = /^(\+\d{7,15}|[\da-f-]{36})$/;
const toMany = ({ recipient }) =>
  Array.isArray(recipient) && recipient.every((each) => RECIPIENT.test(each));
const METHODS = {
  send: (params) => toMany(params) && typeof params.message === 'string',
  sendTyping: toMany,
  // Unlike the others, it takes one recipient and no list.
  sendReceipt: ({ recipient, targetTimestamp, type = 'read' }) =>
    typeof recipient === 'string' &&
    [targetTimestamp].flat().every(Number.isInteger) &&
    ['read', 'viewed'].includes(type),
};

export async function startSignalDaemon() {
  const streams = new Set();
  const undelivered = [];
  const failures = [];
  let clock = 0;
  const now = () => (clock = Math.max(clock + 1, Date.now()));

  function flush() {
    if (streams.size === 0) return;
    for (const event of undelivered.splice(0)) {
      for (const stream of streams)
        stream.write(`:\nevent:receive\ndata:${JSON.stringify(event)}\n\n`);
    }
  }
  function call({ jsonrpc, method, params }) {
    const refuse = (code, message) => {
      daemon.faults.push(`${method}: ${message}`);
      return { error: { code, message, data: null } };
    };
    if (jsonrpc !== '2.0' || !METHODS[method]) return refuse(-32_601, 'Method not implemented');
    if (params.account !== ACCOUNT)
      return refuse(-32_602, 'Method requires valid account parameter');
    if (!METHODS[method](params)) return refuse(-32_600, 'Invalid parameters');
    const timestamp = now();
    const failure = method === 'send' && failures.shift();
    if (failure) {
      const code = { RATE_LIMIT_FAILURE: -5, IDENTITY_FAILURE: -4 }[failure.type] ?? -1;
      const data = { response: { timestamp, results: [failure] } };
      return { error: { code, message: 'Failed to send message', data } };
    }
    daemon.calls.push({ method, ...params, to: [params.recipient].flat()[0], timestamp });
    return { result: { timestamp, results: [{ type: 'SUCCESS' }] } };
  }

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://daemon.test');
    if (url.pathname === '/api/v1/events') {
      if ((url.searchParams.get('account') ?? ACCOUNT) !== ACCOUNT)
        return response.writeHead(400).end();
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      streams.add(response.on('close', () => streams.delete(response)));
      return flush();
    }
    if (url.pathname !== '/api/v1/rpc') return response.writeHead(404).end();
    if (request.method !== 'POST') return response.writeHead(405).end();
    if (!request.headers['content-type']?.startsWith('application/json'))
      return response.writeHead(415).end();
    const message = JSON.parse(Buffer.concat(await request.toArray()));
    response.writeHead(200, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ jsonrpc: '2.0', id: message.id, ...call(message) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();

  const daemon = {
    setup: { url: `http://127.0.0.1:${port}`, account: ACCOUNT },
    streams,
    calls: [],
    faults: [],
    failNextSend: (type, more) => void failures.push({ type, ...more }),
    emit(envelope, account = ACCOUNT) {
      undelivered.push({ envelope: { sourceDevice: 1, timestamp: now(), ...envelope }, account });
      flush();
    },
    close: () => void server.close().closeAllConnections(),
    reopen: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    phone(number, name = null) {
      const uuid = randomUUID();
      const source = {
        source: number ?? uuid,
        sourceNumber: number,
        sourceUuid: uuid,
        sourceName: name,
      };
      const got = (method) =>
        daemon.calls.filter((each) => each.to === uuid && each.method === method);
      return {
        number,
        source,
        got,
        texts: () => got('send').map(({ message }) => message),
        /** Gives the message's timestamp. */
        write(message, { timestamp = now(), ...more } = {}) {
          daemon.emit({
            ...source,
            timestamp,
            dataMessage: { timestamp, message, expiresInSeconds: 0, ...more },
          });
          return timestamp;
        },
      };
    },
  };
  return daemon;
}
