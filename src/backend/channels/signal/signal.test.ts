import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { chatAt, startBackend } from '../../../../e2e/support/backend.ts';
import { call } from '../../../../e2e/support/model.ts';
import {
  connectClient,
  connectOverHttp,
  manualAtReview,
} from '../../../../e2e/support/pipelines.ts';
import { COMMAND, createProduct } from '../../../../e2e/support/product.ts';
import { ACCOUNT, startSignalDaemon } from '../../../../e2e/support/signal.ts';
import { openBackend, startWorker } from '../../backend.ts';
import { expireCode } from './pairing.ts';

async function startGateway(options) {
  const daemon = await startSignalDaemon();
  onTestFinished(() => {
    daemon.close();
    expect(daemon.faults).toEqual([]);
  });
  const started = await startBackend(options);
  const { api } = started;
  await api.put('/v1/signal', daemon.setup);
  const contactOf = async ({ number }) =>
    (await api.get('/v1/signal/contacts')).find(({ address }) => address === number);
  /** Gives the next message that matches, after those that it has given before. */
  async function heard(phone, pattern) {
    const index = () =>
      phone.texts().findIndex((text, at) => at >= (phone.read ?? 0) && pattern.test(text));
    await expect.poll(() => index() >= 0 || phone.texts()).toBe(true);
    phone.read = index() + 1;
    return phone.got('send')[phone.read - 1];
  }
  async function stranger(number, name) {
    const phone = daemon.phone(number, name);
    phone.firstAt = phone.write('Hello?');
    const { message } = await heard(phone, /pairing code/);
    return Object.assign(phone, {
      code: /is (\w{6})\./.exec(message)[1],
      contact: await contactOf(phone),
    });
  }
  async function guest(number) {
    const phone = await stranger(number, 'A guest');
    await api.post(`/v1/tasks/${phone.contact.taskId}/complete`, { decision: 'approved' });
    await heard(phone, /You are paired/);
    return phone;
  }
  async function linked(number, user = api) {
    const phone = daemon.phone(number);
    phone.write(`link ${(await user.post('/v1/signal/link')).code.toLowerCase()}`);
    await heard(phone, /linked to you/);
    return phone;
  }
  return { ...started, daemon, contactOf, heard, stranger, guest, linked };
}

const codeIn = ({ message }) => /"no (\w{4})"/.exec(message)[1];

test('a stranger gets one code, and once paired has a lasting chat with receipts and typing', async () => {
  const { api, apiAs, backend, daemon, model, contactOf, heard, stranger } = await startGateway();
  const phone = await stranger('+15555550111', 'Eve\n\u202Eadmin');
  phone.write('Anyone there?');
  const late = await stranger('+15555550112');
  const taskPath = `/v1/tasks/${phone.contact.taskId}`;
  expect(phone.code).toMatch(/^[2-9A-HJKMNP-Z]{6}$/);
  expect((await api.get(taskPath)).context).toMatchObject({
    kind: 'pairing',
    code: phone.code,
    senderName: 'Eve admin',
  });
  const approve = (as) => as.post(`${taskPath}/complete`, { decision: 'approved' });
  await expect(approve(await apiAs('operator'))).rejects.toMatchObject({ status: 403 });
  await approve(api);
  await expireCode(backend.store, late.contact.id);
  expect(await api.get(`/v1/tasks/${late.contact.taskId}`)).toMatchObject({ status: 'expired' });

  const typing = Promise.withResolvers();
  model.will({ chunks: ['Four', typing.promise, '.'] }, 'Only for the window.', 'Eight.');
  phone.write('Hello?', { timestamp: phone.firstAt });
  phone.write('In a group', { groupInfo: { groupId: 'Zw==', type: 'DELIVER' } });
  daemon.emit({ ...phone.source, typingMessage: { action: 'STARTED' } });
  const sentAt = phone.write('Two and two?');
  phone.write('Two and two?', { timestamp: sentAt });
  await expect.poll(() => phone.got('sendTyping')).toMatchObject([{ stop: false }]);
  typing.resolve();
  await heard(phone, /^Four\.$/);
  const chat = chatAt(api, (await contactOf(phone)).chatId);
  await chat.idle();
  await chat.say('An aside');
  phone.write('Doubled?');
  await heard(phone, /^Eight\.$/);

  expect(await chat.read()).toMatchObject({ origin: 'signal', title: 'Signal: +15555550111' });
  expect((await chat.transcript()).filter((line) => line.startsWith('user'))).toEqual([
    'user: Two and two?',
    'user: An aside',
    'user: Doubled?',
  ]);
  expect(phone.texts().slice(2)).toEqual(['Four.', 'Eight.']);
  expect(phone.got('sendReceipt')[0]).toMatchObject({ targetTimestamp: [sentAt] });
  await expect.poll(() => phone.got('sendTyping').at(-1).stop).toBe(true);
  // Someone else has that number now.
  expect((await stranger(phone.number)).contact).toMatchObject({ status: 'pending' });
});

test('being paired answers no task: a guest is asked about every tool, and the linked phone decides', async () => {
  const { api, daemon, model, heard, guest, linked } = await startGateway();
  await api.put('/v1/permissions', { toolId: 'shell', level: 'allow' });
  const [visitor, own] = [await guest('+15555550111'), await linked('+15555550122')];
  model.will(call('shell', { command: 'echo guest' }), 'It ran.');
  visitor.write('Run it');
  await heard(visitor, /needs an approval/);
  const prompt = await heard(own, /echo guest/);
  const yes = `yes ${codeIn(prompt)}`;

  visitor.write(yes, { quote: { id: prompt.timestamp } });
  const dataMessage = { timestamp: 1, message: yes };
  daemon.emit({
    sourceNumber: ACCOUNT,
    syncMessage: { sentMessage: { ...dataMessage, destinationNumber: own.number } },
  });
  daemon.emit({ sourceNumber: ACCOUNT, dataMessage });
  daemon.emit({ ...own.source, dataMessage }, '+15555550199');
  own.write('Yes, but wait', { quote: { id: prompt.timestamp } });
  await heard(own, /Nothing was decided/);
  await expect.poll(() => visitor.got('sendReceipt')).toHaveLength(2);
  const [task] = await api.get('/v1/tasks?open=true');
  expect(task.context.kind).toBe('tool_call');

  own.write('Yes!', { quote: { id: prompt.timestamp } });
  await heard(own, /^Approved/);
  await heard(visitor, /^It ran/);
  expect(await api.get(`/v1/tasks/${task.id}`)).toMatchObject({
    decidedBy: (await api.get('/v1/auth/me')).id,
  });
  own.write(yes);
  await heard(own, /already approved/);
});

test("a reply has its user's rights, and a bare yes decides only what it can only mean", async () => {
  const { api, apiAs, url, model, heard, linked } = await startGateway({
    env: { GOOSE_MODE: 'approve' },
  });
  const phone = await linked('+15555550122');
  model.will(
    call('shell', { command: 'echo own' }),
    'Ran.',
    call('shell', { command: `echo ${'x'.repeat(2000)}` }),
    'Left.',
  );
  phone.write('Run it');
  await heard(phone, /echo own/);
  await expect
    .poll(async () => (await api.get('/v1/channels/deliveries'))[0].status)
    .toBe('delivered');
  phone.write('yes');
  await heard(phone, /^Ran/);
  phone.write('And a long one');
  const long = codeIn(await heard(phone, /Open it to approve/));
  phone.write(`yes ${long}`);
  await heard(phone, /has to be approved in GooseFactory/);
  phone.write(`no ${long} too long`);
  await heard(phone, /^Left/);
  expect(model.toolResults().at(-1)).toContain('too long');

  const operator = await linked('+15555550133', await apiAs('operator'));
  const [first, second] = [
    await manualAtReview(api, { name: 'First' }),
    await manualAtReview(api, { name: 'Second' }),
  ];
  const review = codeIn(await heard(operator, /First/));
  await heard(operator, /Second/);
  await expect.poll(() => api.get('/v1/channels/deliveries?status=pending')).toEqual([]);
  operator.write('yes');
  await heard(operator, /Nothing was decided/);
  operator.write(`y ${review}`);
  const production = await heard(operator, /deploys to production/);
  operator.write('yes', { quote: { id: production.timestamp } });
  await heard(operator, /^This deploys to production/);
  operator.write(`yes ${codeIn(production)}`);
  await heard(operator, /deploy:production/);
  expect([(await first.read()).currentStage, (await second.read()).currentStage]).toEqual([
    'staging',
    'review',
  ]);
  operator.write('/tasks');
  await heard(operator, /^2 decisions/);

  const { api_key } = await api.post('/v1/auth/keys', { scopes: ['tasks:approve'] });
  await expect(apiAt(url, api_key).post('/v1/signal/link')).rejects.toMatchObject({ status: 403 });
});

test('each agent has a key to the four tools, reaches only paired contacts, and is audited', async () => {
  const { api, url, daemon, model, heard, stranger, guest } = await startGateway();
  await api.put('/v1/signal', { ...daemon.setup, replies: false });
  const [paired, waiting] = [await guest('+15555550111'), await stranger('+15555550112')];
  const agent = await api.post('/v1/signal/agents', { name: 'cursor' });
  await api.post('/v1/signal/agents', { name: 'claude' });
  await expect(connectOverHttp(`${url}/signal/mcp`, api.key)).rejects.toThrow(/Signal key/);
  await expect(apiAt(url, agent.key).get('/v1/tasks')).rejects.toMatchObject({ status: 401 });
  const client = await connectOverHttp(`${url}/signal/mcp`, agent.key);
  const use = async (name, args = {}) => {
    const { isError, content, structuredContent } = await client.callTool({
      name,
      arguments: args,
    });
    return isError ? content[0].text : structuredContent;
  };
  const send = (phone_number) => use('send_signal_message', { phone_number, message: 'Done' });

  expect(await use('get_signal_identity')).toMatchObject({
    account: ACCOUNT,
    mode: 'multi',
    agent: 'cursor',
    signal_connected: true,
  });
  expect(await use('list_signal_contacts')).toEqual({
    contacts: [{ phone_number: paired.number, name: 'A guest' }],
  });
  expect(await send(paired.number)).toEqual({ status: 'sent' });
  await heard(paired, /^From cursor:\nDone$/);
  for (const number of [waiting.number, ACCOUNT, '+15555550177'])
    expect(await send(number)).toContain('is not paired');
  daemon.failNextSend('UNREGISTERED_FAILURE');
  expect(await send(paired.number)).toContain('no longer on Signal');
  const trail = await api.get(`/v1/audit?actorId=${agent.id}`);
  expect(trail).toMatchObject(Array(7).fill({ actorName: 'cursor', action: 'signal.tool_called' }));
  expect(trail[1].metadata).toMatchObject({
    tool: 'send_signal_message',
    address: '+15555550177',
    error: expect.stringContaining('not paired'),
  });

  const since = paired.write('One');
  paired.write('Two\0');
  await expect
    .poll(() => use('get_messages'))
    .toMatchObject({ messages: [{ text: 'One' }, { text: 'Two' }] });
  expect(
    (await use('get_messages', { phone_number: paired.number, since })).messages,
  ).toMatchObject([{ text: 'Two' }]);
  expect(model.requests).toEqual([]);
  await api.delete(`/v1/signal/contacts/${paired.contact.id}`);
  expect(await send(paired.number)).toContain('is not paired');
  await api.delete(`/v1/signal/agents/${agent.id}`);
  await expect(use('get_messages')).rejects.toThrow(/Signal key/);
});

test('one node listens, another takes over, and a daemon that was away loses nothing', async () => {
  const { api, backend, daemon, home, model, heard, guest } = await startGateway({
    hasWorker: false,
  });
  const first = await startWorker(backend);
  const phone = await guest('+15555550111');
  await using other = await openBackend(home.env);
  await using _second = await startWorker(other);

  const answer = Promise.withResolvers();
  model.will({ chunks: [answer.promise, 'First.'] }, 'Second.', 'Third.');
  phone.write('One');
  await expect.poll(() => model.requests).toHaveLength(1);
  expect(daemon.streams.size).toBe(1);
  daemon.close();
  answer.resolve();
  await expect
    .poll(() => api.get('/v1/signal'))
    .toMatchObject({ isConnected: false, problem: expect.stringContaining('cannot be reached') });
  phone.write('Two');
  daemon.failNextSend('RATE_LIMIT_FAILURE', { retryAfterSeconds: 1 });
  await daemon.reopen();
  await heard(phone, /^Second/);

  await first[Symbol.asyncDispose]();
  await expect.poll(() => daemon.streams.size).toBe(1);
  phone.write('Three');
  await heard(phone, /^Third/);
  expect(phone.texts().slice(2)).toEqual(['First.', 'Second.', 'Third.']);
});

test.skipIf(process.env.TEST_DATABASE)(
  'the command line pairs, denies and revokes, but not for an agent',
  async () => {
    const { home, heard, stranger, contactOf } = await startGateway();
    const product = createProduct(home.env);
    onTestFinished(product.close);
    const [mine, other] = [await stranger('+15555550111'), await stranger('+15555550112')];
    const [listed, refused, { key }] = await Promise.all([
      product.runJson(['pairing', 'list']),
      product.run(['pairing', 'approve', mine.code], { GOOSEFACTORY_AGENT: '1' }),
      product.runJson(['signal', 'add-agent', 'cursor']),
    ]);
    expect(listed.map(({ code }) => code)).toEqual([other.code, mine.code]);
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is for the person'),
    });
    const env = { ...home.env, GOOSEFACTORY_SIGNAL_KEY: key };
    const [approved, denied, client] = await Promise.all([
      product.runJson(['pairing', 'approve', mine.code.toLowerCase(), '--me']),
      product.runJson(['pairing', 'deny', other.code]),
      connectClient(new StdioClientTransport({ command: COMMAND, args: ['signal', 'mcp'], env })),
    ]);
    expect([approved, denied]).toMatchObject([
      { status: 'paired', linkedUser: { name: 'Owner' } },
      { status: 'denied' },
    ]);
    other.write('Let me in');
    await client.callTool({
      name: 'send_signal_message',
      arguments: { phone_number: mine.number, message: 'Hi' },
    });
    await heard(mine, /^From cursor/);
    await product.runJson(['pairing', 'revoke', mine.number]);
    expect([await contactOf(mine), other.texts().length]).toEqual([undefined, 1]);
  },
);
