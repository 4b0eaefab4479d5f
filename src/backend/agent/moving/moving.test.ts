import { cpSync, globSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { chatAt, startBackend } from '../../../../e2e/support/backend.ts';
import { MODEL_KEY, SUMMARY, textOf } from '../../../../e2e/support/model.ts';
import { REPOSITORY } from '../../../../e2e/support/product.ts';
import { writeFiles } from '../../../../e2e/support/repository.ts';
import { parseSessionFile } from './chats/format.ts';
import { moveIn } from './moving.ts';

/** Only the model's address is set, so its name and key must come from Goose. */
async function startMoving() {
  const rig = await startBackend({
    env: { GOOSE_PROVIDER: '', GOOSE_MODEL: '', OPENAI_API_KEY: '' },
  });
  const [config, data] = ['.config/goose', '.local/share/goose'].map((it) =>
    join(rig.home.root, it),
  );
  const fixture = join(REPOSITORY, 'e2e/fixtures/goose-home');
  cpSync(join(fixture, 'config'), config, { recursive: true });
  cpSync(join(fixture, 'data'), data, { recursive: true });
  const bring = async (body) =>
    (await rig.api.post('/v1/imports', { source: 'goose', ...body })).items;
  const chatNamed = async (title) =>
    chatAt(rig.api, (await rig.api.get('/v1/chats')).find((chat) => chat.title === title).id);
  return { ...rig, config, data, bring, chatNamed };
}

function named(items, outcome) {
  return items
    .filter((item) => item.outcome === outcome)
    .map(({ kind, name }) => `${kind} ${name}`);
}

function contentsOf(...folders) {
  const paths = folders.flatMap((it) => globSync([`${it}/**/*`, `${it}/.*`]));
  return paths.map((path) => [path, statSync(path).isFile() && readFileSync(path, 'latin1')]);
}

test('a home that Goose wrote is previewed, brought once and left as it was, and its chats go on', async () => {
  const { api, backend, model, config, data, bring, chatNamed } = await startMoving();
  const before = contentsOf(config, data);
  const preview = await bring({ dryRun: true });
  expect([backend.config.read(), await api.get('/v1/chats')]).toEqual([{}, []]);
  const items = await bring();
  expect(items).toEqual(preview);
  expect(new Set(named(items, 'brought'))).toEqual(
    new Set([
      'setting Model',
      'setting Permission mode',
      'setting GOOSE_TEMPERATURE',
      'provider lab.json',
      'secret OPENAI_API_KEY',
      'secret TICKETS_TOKEN',
      'permission tree',
      'permission write',
      'extension Tickets',
      'context .goosehints',
      'context ringing',
      'memory birds',
      'recipe count.yaml',
      'schedule dawn-count',
      'chat Old notes',
      'chat birds',
      'chat owls',
    ]),
  );
  expect(named(items, 'left')).toEqual(['setting GOOSE_TELEMETRY_ENABLED']);
  expect(JSON.stringify(items)).not.toContain(MODEL_KEY);
  expect(await api.get('/v1/settings')).toMatchObject({ model: 'scripted', mode: 'auto' });
  expect(await api.get('/v1/permissions')).toContainEqual({ toolId: 'write', level: 'deny' });
  expect(await api.get('/v1/schedules')).toMatchObject([{ params: { site: 'the marsh' } }]);
  expect(named(await bring(), 'present')).toEqual(named(items, 'brought'));
  expect(contentsOf(config, data)).toEqual(before);

  const sent = () => model.requests.at(-1).messages.slice(1).map(textOf);
  const birds = await chatNamed('birds');
  expect((await birds.calls()).map(({ status }) => status)).toEqual(['succeeded', 'failed']);
  await birds.say('And another?');
  expect(sent().join('|')).toMatch(
    /^Print a bird\.\|Looking\.\|heron\|.*a heron\.\|And another\?/s,
  );
  const owls = await chatNamed('owls');
  await owls.say('Go on');
  expect(sent()).toEqual([
    expect.stringContaining(SUMMARY),
    'What do they eat?',
    'Mostly mice.',
    'Go on',
  ]);
  expect(await owls.transcript()).toContain('assistant: Owls hunt at night.');
  expect(model.refusals).toEqual([]);
});

test("an older database is read with its log while Goose runs, and a chat's newer messages follow", async () => {
  const { data, bring, chatNamed, model } = await startMoving();
  using db = new DatabaseSync(join(data, 'sessions/sessions.db'));
  db.exec(`pragma journal_mode = wal; pragma wal_autocheckpoint = 0;
    drop table usage_ledger; drop table messages; drop table sessions;
    create table sessions (id, description, working_dir, created_at, updated_at);
    create table messages (id integer primary key, session_id, role, content_json, created_timestamp);
    insert into sessions values ('1', 'Elder', '/gone', '2025-10-01 08:00:00', null)`);
  const insert = db.prepare(`insert into messages values (null, '1', ?, ?, 1759305600)`);
  const add = (role, ...parts) => insert.run(role, JSON.stringify(parts));
  const toolCall = { status: 'success', value: { name: 'developer__shell', arguments: {} } };
  const result = ['assistant', 'user'].map((reader) => ({
    type: 'text',
    text: 'a.txt',
    annotations: { audience: [reader] },
  }));
  add('user', { type: 'text', text: 'List' });
  add('assistant', { type: 'toolRequest', id: 'same', toolCall });
  add('user', {
    type: 'toolResponse',
    id: 'same',
    toolResult: { status: 'success', value: result },
  });
  insert.run('user', '[{"type": "te');
  expect(await bring()).toContainEqual(
    expect.objectContaining({ name: 'Elder', note: expect.stringMatching(/1 message could not/) }),
  );

  add('assistant', { type: 'toolRequest', id: 'same', toolCall });
  expect(named(await bring(), 'brought')).toEqual(['chat Elder']);
  const chat = await chatNamed('Elder');
  expect((await chat.read()).createdAt).toBe('2025-10-01T08:00:00.000Z');
  await chat.say('Again');
  expect(model.toolResults()).toEqual(['a.txt', expect.stringContaining('ended before')]);
  add('user', { type: 'text', text: 'More' });
  expect(named(await bring(), 'left')).toContain('chat Elder');
  expect(await chat.transcript()).toContain('user: Again');
});

test('what cannot come is named with its cause, and what is here is kept', async () => {
  const { home, backend, config, data, bring } = await startMoving();
  home.writeConfig({ GOOSE_MODE: 'approve' });
  home.writeConfig('Owls hoot.\n\n', 'memory/birds.txt');
  const extensions = `extensions:
  old: {enabled: true, type: inline_python, code: x}
  novel: {enabled: true, type: platform}
  developer: {enabled: false, type: platform, description: null}
  vault: {enabled: true, type: stdio, cmd: vault, env_keys: [VAULT_KEY]}`;
  const text = `\uFEFFactive_provider: snowflake\n${extensions}`.replaceAll('\n', '\r\n');
  writeFiles(config, { 'config.yaml': Buffer.from(text, 'utf16le'), 'permission.yaml': 'user: [' });
  writeFiles(data, { 'sessions/sessions.db': 'no database', 'schedule.json': '[{"id": 1}]' });
  const items = await bring();
  const notes = items.filter((it) => it.outcome === 'left').map((it) => `${it.name}: ${it.note}`);
  expect(notes).toEqual(
    [
      /^Model: .*no provider snowflake/,
      /^Permission mode: .*kept/,
      /^VAULT_KEY: .*keychain/,
      /^permission\.yaml: .*cannot be read/,
      /^old: .*inline_python/,
      /^novel: .*no such built-in/,
      /^Number 1: id/,
      /^sessions\.db: .*not a database/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(named(items, 'brought')).toContain('chat Old notes');
  expect(backend.config.read()).toMatchObject({
    GOOSE_MODE: 'approve',
    extensions: { developer: { enabled: false } },
  });
  const memories = readFileSync(join(backend.config.paths.config, 'memory/birds.txt'), 'utf8');
  expect(memories).toBe('Owls hoot.\n\n# habits\nHerons wade.\n\n');
  expect(() => parseSessionFile('a.json', '{"name": "x"}')).toThrow(/neither an exported chat/);
  expect(() => parseSessionFile('a.json', '{\n"conversation": [')).toThrow(/not valid JSON/);
});

test("an editor's servers come with their values as secrets, and doubtful ones come turned off", async () => {
  const { home, backend, owner } = await startBackend();
  writeFiles(home.root, {
    '.cursor/mcp.json': `// mine
      {"mcpServers": {
        "Files": {"command": "files", "args": ["\${userHome}/a b"], "env": {"KEY": "k-123456789"}},
        "remote": {"url": "http://127.0.0.1:1/mcp", "headers": {"Authorization": "Bearer t-123456"}},
        "asks": {"command": "asks", "env": {"PIN": "\${input:pin}"}, "args": null},
        "empty": {},
      }}`,
    'work/.cursor/mcp.json': '{"mcpServers": {"theirs": {"command": "theirs"}}}',
    '.claude.json': '{"projects": {"/p": {"mcpServers": {"db": {"command": "db"}}}}}',
    'code.json': '{"mcp": {"servers": {"feed": {"type": "sse", "url": "http://127.0.0.1:1"}}}}',
  });
  const bring = async (source, more) => (await moveIn(backend, owner, { source, ...more })).items;
  expect(named(await bring('cursor', { project: home.work }), 'left')).toEqual(['extension empty']);
  await bring('claude');
  await bring('vscode', { from: join(home.root, 'code.json') });
  expect(backend.config.read().extensions).toMatchObject({
    files: { enabled: true, args: [`${home.root}/a b`], env_keys: ['KEY'] },
    remote: { enabled: true, headers: { Authorization: '${HEADER_AUTHORIZATION}' } },
    asks: { enabled: false, env_keys: ['PIN'] },
    theirs: { enabled: false, cwd: home.work },
    db: { enabled: false },
    feed: { type: 'sse' },
  });
  expect(await backend.secrets.get('extension.files.KEY')).toBe('k-123456789');
  expect(readFileSync(backend.config.filePath, 'utf8')).not.toContain('123456');
  expect(named(await bring('cursor'), 'brought')).toEqual([]);
  const from = join(REPOSITORY, 'e2e/fixtures/goose-home/data/sessions/20250301_090000.jsonl');
  expect(named(await bring('goose', { from }), 'brought')).toEqual(['chat Old notes']);
  await expect(bring('goose')).rejects.toThrow(/nothing of Goose at/);
});
