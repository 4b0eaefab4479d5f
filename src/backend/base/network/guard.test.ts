// Only loopback is ever dialled here. Every other range is tried on the pure functions.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { guardOf } from '../../config/user-urls.ts';
import { Config } from '../../config/config.ts';
import { scratch } from '../../../../e2e/support/mcp/rig.ts';
import { isPrivateAddress, mayReach } from './addresses.ts';
import { guardedFetch } from './guarded-fetch.ts';

async function site(answer = (_request, response) => response.end('here')) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request.headers);
    answer(request, response);
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, seen };
}

const toLoopback = async () => ['127.0.0.1'];
const fetchAllowing = (allowed, resolve = toLoopback) =>
  guardedFetch({}, { guard: { allowed }, resolve });

test('private addresses are told from public ones, in every form', () => {
  const hidden = `0.0.0.0 10.1.2.3 100.64.0.1 127.9.9.9 168.63.129.16 169.254.169.254 172.16.0.1
    192.0.0.8 192.168.1.1 198.18.0.1 224.0.0.1 255.255.255.255 :: ::1 ::ffff:10.0.0.1 ::ffff:7f00:1
    ::7f00:1 64:ff9b::a00:1 64:ff9b:1::1 2002:7f00:1:: 2001::1 fc00::1 fd00:ec2::254 fe80::1%eth0
    fec0::1 ff02::1 nonsense`.split(/\s+/);
  expect(hidden.filter((address) => !isPrivateAddress(address))).toEqual([]);
  const open = ['8.8.8.8', '172.32.0.1', '::ffff:8.8.8.8', '64:ff9b::808:808', '2606:4700::1111'];
  expect(open.filter(isPrivateAddress)).toEqual([]);
});

test.each([
  ['wiki.corp', '10.0.0.1', true],
  ['WIKI.corp:8080', '10.0.0.1', true],
  ['wiki.corp:443', '10.0.0.1', false],
  ['*.corp', '10.0.0.1', true],
  ['iki.corp', '10.0.0.1', false],
  ['10.0.0.0/24', '::ffff:10.0.0.1', true],
  ['10.0.0.0/24', '10.0.1.1', false],
  ['10.0.0.0/24', 'fd00::1', false],
  ['fd00::1', 'fd00:0::1', true],
  ['[fd00::1]:8080', 'fd00::1', true],
  ['[fd00::1]:80', 'fd00::1', false],
])('allowing %s lets wiki.corp:8080 be %s: %s', (entry, address, expected) => {
  expect(mayReach({ allowed: [entry] }, { host: 'wiki.corp', port: 8080, address })).toBe(expected);
});

test('loopback is refused by any spelling, and by a name that resolves to it', async () => {
  const { port, seen } = await site();
  const hosts = ['127.0.0.1', '2130706433', '0x7f.1', '[::1]', '[::ffff:127.0.0.1]', 'api.test'];
  for (const host of hosts) {
    for (const scheme of ['http', 'https']) {
      await expect(fetchAllowing([])(`${scheme}://${host}:${port}/`)).rejects.toThrow(
        /is a private address/,
      );
    }
  }
  expect(seen).toEqual([]);
});

test('a name is resolved once, and only the addresses that passed are dialled', async () => {
  const { port, seen } = await site();
  const answers = [['127.0.0.2', '127.0.0.1'], ['127.0.0.2']];
  const fetch = () => fetchAllowing(['127.0.0.1'], async () => answers.shift());
  expect(await (await fetch()(`http://api.test:${port}/`)).text()).toBe('here');
  await expect(fetch()(`http://api.test:${port}/`)).rejects.toThrow(/is a private address/);
  expect(seen).toHaveLength(1);
});

test('each redirect is checked, and a login does not follow it to another origin', async () => {
  const inner = await site();
  const target = `http://inner.test:${inner.port}/there`;
  const outer = await site((_request, response) =>
    response.writeHead(302, { location: target }).end(),
  );
  const start = [`http://outer.test:${outer.port}/`, { headers: { authorization: 'Basic eA==' } }];
  await expect(fetchAllowing(['outer.test'])(...start)).rejects.toThrow(/inner.test is a private/);
  expect(inner.seen).toEqual([]);
  expect((await fetchAllowing(['*.test'])(...start)).url).toBe(target);
  expect([outer.seen[1].authorization, inner.seen[0].authorization]).toEqual([
    'Basic eA==',
    undefined,
  ]);
});

test('only a team server has a guard, which an admin can open wholly or in part', () => {
  const guard = (allow, team = 'postgres://127.0.0.1/unused') =>
    guardOf(
      new Config({
        GOOSEFACTORY_HOME: scratch(),
        DATABASE_URL: team,
        GOOSEFACTORY_ALLOW_PRIVATE_URLS: allow,
      }),
    );
  expect([guard('', ''), guard('1')]).toEqual([undefined, undefined]);
  expect([guard(''), guard('0')]).toEqual([{ allowed: [] }, { allowed: [] }]);
  expect(guard('wiki.corp, [::1]:80')).toEqual({ allowed: ['wiki.corp', '[::1]:80'] });
  expect(guard('["a.corp","10.0.0.0/8"]')).toEqual({ allowed: ['a.corp', '10.0.0.0/8'] });
});
