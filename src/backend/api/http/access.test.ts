// Every route, socket channel and MCP tool, as every role and as nobody.
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { call } from '../../../../e2e/support/model.ts';
import { connectOverHttp, manualAtReview } from '../../../../e2e/support/pipelines.ts';
import { connect, listen } from '../../../../e2e/support/sockets.ts';
import { startTeam } from '../../../../e2e/support/team.ts';
import { Role, Scope } from '../../../contracts/identity.ts';
import { routesByTag } from '../../../contracts/routes/index.ts';

const ALL = Role.options;
const ADMINS = ['owner', 'admin'];
const DECIDERS = [...ADMINS, 'operator'];
const WORKERS = [...DECIDERS, 'agent'];

/** Written out here, so that a change of a role's scopes cannot pass unseen. */
const HOLDERS = {
  'pipelines:read': ALL,
  'pipelines:write': WORKERS,
  'tasks:read': ALL,
  'tasks:approve': DECIDERS,
  'tasks:reject': DECIDERS,
  'deploy:staging': DECIDERS,
  'deploy:production': ADMINS,
  'agents:manage': ADMINS,
  'assets:read': ALL,
  'assets:write': WORKERS,
  'audit:read': DECIDERS,
  'feedback:read': ALL,
  'feedback:write': DECIDERS,
  'learning:read': ALL,
  'learning:write': DECIDERS,
  'a credential': ALL,
};

const ROUTES = Object.values(routesByTag).flatMap((table) =>
  Object.entries(table).map(([id, route]) => ({ id, ...route })),
);
const OPEN = /^\/v1\/auth\/(options|login|exchange|refresh|link|link\/accept|oidc|oidc\/finish)$/;
/** Their services ask for more than a scope. */
const STRICTER = { testExtension: ADMINS };
/** The first part of a path. Whatever a route declares, a role gets no further than this. */
const OWN = 'auth consents notifications';
const REACH = {
  viewer: {
    reads: `${OWN} agents approvals assets dashboard feedback lessons modals pipelines rules servers tasks templates users webhooks`,
    writes: `${OWN} tasks`,
  },
  agent: {
    reads: `${OWN} agents approvals assets dashboard feedback lessons modals pipelines rules servers tasks templates users webhooks`,
    writes: `${OWN} agents assets examples pipelines servers tasks webhooks`,
  },
};

const CHANNELS = {
  'tasks:*': ALL,
  'tasks:pending': ALL,
  'pipeline:*': ALL,
  'pipeline:x': ALL,
  'deploys:*': ALL,
  'agents:*': ALL,
  'agents:health': ALL,
  'feedback:*': ALL,
  'notifications:me': ALL,
  'chats:*': DECIDERS,
  'chat:x': DECIDERS,
  'config:*': DECIDERS,
};

const toolsFor = ({ id: pipeline_id }, { id: task_id }) => ({
  factory_get_pending_tasks: [ALL, { include_context: true }],
  factory_get_pipeline_status: [ALL, { pipeline_id }],
  factory_get_blockers: [ALL, {}],
  factory_search: [ALL, { query: 'e' }],
  factory_request_review: [ALL, { task_id }],
  factory_read_review: [ALL, { ticket: 'x' }],
  factory_submit_review: [ALL, { ticket: 'x' }],
  factory_approve_task: [DECIDERS, { task_id }],
  factory_reject_task: [DECIDERS, { task_id, reason: 'No' }],
  factory_advance_stage: [WORKERS, { pipeline_id }],
  factory_deploy: [ADMINS, { pipeline_id, target: 'production' }],
  factory_create_pipeline: [WORKERS, { name: 'New', platform: 'new' }],
  factory_run_tests: [WORKERS, { pipeline_id }],
  factory_assign_priority: [
    WORKERS,
    { entity_type: 'pipeline', entity_id: pipeline_id, priority: 'high' },
  ],
});

async function everyRole(team) {
  const people = [];
  for (const role of ALL) people.push(await team.join(role));
  return people;
}

function tryRoute(api, { method, path, body, isForm }, ids = {}) {
  const address = path.replaceAll(/:(\w+)/g, (_whole, name) => ids[name] ?? 'x');
  const init = { method: method.toUpperCase(), body: body && (isForm ? new FormData() : '{}') };
  return api.fetch(address, init);
}

async function rolesThatPass(people, attempt) {
  const passed = await Promise.all(people.map(attempt));
  return people.filter((_person, at) => passed[at]).map(({ role }) => role);
}

test('every route, channel and tool admits the roles that it should, and never nobody', async () => {
  expect(Object.keys(HOLDERS)).toEqual([...Scope.options, 'a credential']);
  const team = await startTeam({ hasWorker: false });
  const people = await everyRole(team);
  const nobody = apiAt(team.url, '');
  const [found, wanted] = [{}, {}];

  for (const route of ROUTES.filter(({ id }) => id !== 'logOut')) {
    const { id, path, method, needs } = route;
    const isOpen = (await tryRoute(nobody, route)).status !== 401;
    expect(isOpen, `${id} as nobody`).toBe(OPEN.test(path));
    if (isOpen) continue;
    wanted[id] =
      STRICTER[id] ??
      ALL.filter((role) => [needs].flat().some((need) => HOLDERS[need].includes(role)));
    found[id] = await rolesThatPass(people, async ({ api, role }) => {
      const { status } = await tryRoute(api, route);
      expect([401, 500], `${id} as ${role}`).not.toContain(status);
      return status !== 403;
    });
    for (const role of found[id].filter((each) => REACH[each])) {
      const areas = REACH[role][method === 'get' ? 'reads' : 'writes'].split(' ');
      expect.soft(areas, `${id} as ${role}`).toContain(path.split('/')[2]);
    }
  }

  const doors = {
    'POST /mcp': ALL,
    'POST /acp': DECIDERS,
    'POST /servers/x/staging/mcp': WORKERS,
  };
  for (const [door, roles] of Object.entries(doors)) {
    const [method, path] = door.split(' ');
    const init = { method, body: '{"method":"tools/call"}' };
    expect((await nobody.fetch(path, init)).status, door).toBe(401);
    wanted[door] = roles;
    found[door] = await rolesThatPass(
      people,
      async ({ api }) => (await api.fetch(path, init)).status !== 403,
    );
  }

  expect((await once(connect(nobody), 'close'))[0]).toBe(1008);
  const sockets = await Promise.all(people.map(({ api }) => listen(api, { channels: [] })));
  for (const [channel, roles] of Object.entries(CHANNELS)) {
    wanted[channel] = roles;
    found[channel] = await rolesThatPass(people, async (_person, at) => {
      sockets[at].socket.send(JSON.stringify({ type: 'subscribe', channels: [channel] }));
      return JSON.parse((await once(sockets[at].socket, 'message'))[0]).type === 'subscribed';
    });
  }

  await expect(connectOverHttp(`${team.url}/mcp`, '')).rejects.toThrow();
  const clients = await Promise.all(
    people.map(({ api }) => connectOverHttp(`${team.url}/mcp`, api.key)),
  );
  const pipeline = await manualAtReview(team.api);
  const tools = toolsFor(pipeline, await pipeline.task());
  for (const { name } of (await clients[0].listTools()).tools) {
    expect(tools, 'Add the tool to the table').toHaveProperty(name);
    wanted[name] = tools[name][0];
    found[name] = await rolesThatPass(people, async (_person, at) => {
      const { content } = await clients[at].callTool({ name, arguments: tools[name][1] });
      return !/needs the scope|Only an owner/.test(content[0].text);
    });
  }

  expect(found).toEqual(wanted);
  for (const { api } of people) await api.post('/v1/auth/logout');
});

test('nothing of a chat reaches any other role, by any route, channel or tool', async () => {
  const SECRET = 'heron-nest';
  const team = await startTeam();
  const author = await team.join('admin');
  const chat = await author.newChat({ cwd: team.home.work, mode: 'approve', title: SECRET });
  const shell = (word) => call('shell', { command: `echo ${word} ${SECRET}` });
  team.model.will(shell('one'), shell('two'), call('tree', { path: SECRET }));
  await chat.send(`Find the ${SECRET}`);
  await chat.answer(await chat.question(), 'rejected', { notes: `Not the ${SECRET}` });
  const rule = { patterns: { command: `echo two ${SECRET}` }, folder: null };
  await chat.answer(await chat.question(), 'approved', { decisionData: { rule } });
  const task = await chat.question();
  const [{ id: ruleId }] = await author.api.get('/v1/rules');
  const ids = {
    chatId: chat.id,
    key: chat.id,
    taskId: task.id,
    callId: task.context.callId,
    ruleId,
  };
  const pipeline = await manualAtReview(team.api);

  async function allThatIsToldTo({ api, role }) {
    const told = [];
    for (const route of ROUTES.filter(({ method }) => method === 'get'))
      told.push(await (await tryRoute(api, route, ids)).text());
    const channels = Object.keys(CHANNELS).filter((name) => CHANNELS[name].includes(role));
    if (DECIDERS.includes(role)) channels.push(`chat:${chat.id}`);
    const { socket, heard, of } = await listen(api, { channels, since: 0 });
    socket.send('{"type":"ping"}');
    await expect.poll(() => of('pong')).toHaveLength(1);
    const client = await connectOverHttp(`${team.url}/mcp`, api.key);
    for (const [name, [roles, input]] of Object.entries(toolsFor(pipeline, task))) {
      if (roles === ALL || input.task_id)
        told.push(await client.callTool({ name, arguments: input }));
    }
    told.push(await client.readResource({ uri: 'factory://dashboard/summary' }));
    return [...told, ...heard]
      .map((each) => JSON.stringify(each))
      .filter((each) => each.includes(SECRET));
  }

  expect((await allThatIsToldTo(author)).length).toBeGreaterThan(10);
  const others = await everyRole(team);
  expect(await Promise.all(others.map(allThatIsToldTo))).toEqual(ALL.map(() => []));
  const changes = ROUTES.filter(
    ({ method, path }) => method !== 'get' && /:(chat|task|rule)Id/.test(path),
  );
  for (const route of changes) {
    expect([400, 404], route.id).toContain((await tryRoute(others[0].api, route, ids)).status);
  }
  const answer = others[0].api.post(`/v1/tasks/${task.id}/complete`, { decision: 'approved' });
  await expect(answer).rejects.toMatchObject({ status: 404 });
  const handOver = author.api.post(`/v1/tasks/${task.id}/reassign`, { assigneeId: others[0].id });
  await expect(handOver).rejects.toMatchObject({ status: 409 });

  // The author's standing rule does not answer for the owner.
  const other = await others[0].newChat({ cwd: team.home.work, mode: 'approve' });
  team.model.will(shell('two'));
  await other.send('Go');
  expect((await other.question()).context.toolId).toBe('shell');
});
