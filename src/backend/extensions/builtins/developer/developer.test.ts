import * as fs from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { pidFile, setUp } from '../../../../../e2e/support/mcp/rig.ts';

function open(files = {}) {
  const host = setUp();
  const at = (name) => join(host.home, name);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(join(at(name), '..'), { recursive: true });
    fs.writeFileSync(at(name), content);
  }
  return { ...host, ...host.openChat(), at, bytes: (name) => fs.readFileSync(at(name)) };
}

test("the tools have Goose's names, and only those that read say so", async () => {
  const tools = (await open().inventory()).tools.filter((tool) => tool.extension === 'developer');
  expect(Object.fromEntries(tools.map((tool) => [tool.id, tool.annotations.readOnlyHint]))).toEqual(
    {
      shell: false,
      read: true,
      write: false,
      edit: false,
      undo_edit: false,
      tree: true,
      search: true,
      analyze: true,
      shell_output: true,
      shell_stop: false,
      read_image: true,
    },
  );
});

test('a command shows its output while it runs, and reports how it ended', async () => {
  const { call, at, home } = open();
  const command = 'pwd; until [ -e seen ]; do sleep 0.02; done; cat; echo oops >&2; exit 3';
  let shown = '';
  function onProgress({ output }) {
    shown += output;
    fs.writeFileSync(at('seen'), '');
  }
  expect(await call('shell', { command }, { onProgress })).toEqual({
    isError: true,
    content: [{ type: 'text', text: `${home}\noops\n\n[The command exited with code 3.]` }],
  });
  expect(shown).toBe(`${home}\noops\n`);
});

test('a cancel and a timeout end a command with all that it started', async () => {
  const { call, text } = open();
  const pids = pidFile();
  const command = `sleep 100 & echo $$ $! >> ${pids.path}; wait`;
  const cancel = new AbortController();
  const running = call('shell', { command }, { signal: cancel.signal });
  await expect.poll(pids.alive).toHaveLength(2);
  cancel.abort(new Error('Enough.'));
  await expect(running).rejects.toThrow('Enough.');
  expect(await text('shell', { command, timeout_secs: 0.5 })).toContain('timed out after 0.5 s');
  await expect.poll(pids.alive).toEqual([]);
});

test('a server in the background lets its command return, and ends with us', async () => {
  const { text, extensions } = open();
  const pids = pidFile();
  expect(await text('shell', { command: `sleep 100 & echo $! > ${pids.path}; echo up` })).toBe(
    'up',
  );
  expect(pids.alive()).toHaveLength(1);
  await extensions.close();
  await expect.poll(pids.alive).toEqual([]);
});

test('a flood of output keeps its start and its end', async () => {
  const output = await open().text('shell', { command: 'seq 2000000' });
  expect(output.length).toBeLessThan(3_200_000);
  expect(output).toMatch(/^1\n2\n[^]*characters are left out[^]*\n2000000$/);
});

const utf16 = (text) => Buffer.from(text, 'utf-16le');

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['a BOM and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
])('a file in %s reads like a clean one, and keeps its form', async (_name, save) => {
  const { text, call, bytes } = open({ a: save('one\ncafé\nthree\n') });
  expect(await text('read', { path: 'a' })).toBe('one\ncafé\nthree');
  await call('edit', { path: 'a', before: 'café\nthree', after: '$& 2\nthé' });
  expect(bytes('a')).toEqual(save('one\n$& 2\nthé\n'));
  await call('write', { path: 'a', content: 'né\nw\n' });
  expect(bytes('a')).toEqual(save('né\nw\n'));
});

test('a change is previewed as a diff, and the preview changes nothing', async () => {
  const { toolbox, tool, bytes, at } = open({ a: 'one\r\ntwo\r\n' });
  expect(
    await toolbox.preview(await tool('edit'), { path: 'a', before: 'two', after: '2' }),
  ).toEqual({ type: 'diff', path: 'a', patch: '--- a\n+++ a\n@@ -1,2 +1,2 @@\n one\n-two\n+2\n' });
  const { patch } = await toolbox.preview(await tool('write'), { path: 'b/c', content: 'new\n' });
  expect(patch).toBe('--- /dev/null\n+++ b/c\n@@ -0,0 +1,1 @@\n+new\n');
  expect([bytes('a').toString(), fs.existsSync(at('b'))]).toEqual(['one\r\ntwo\r\n', false]);
});

test('edits made at once all land, through a link, and the mode stays', async () => {
  const { call, bytes, at } = open({ real: 'a b c' });
  fs.chmodSync(at('real'), 0o755);
  fs.symlinkSync('real', at('link'));
  await Promise.all(
    [...'abc'].map((before) => call('edit', { path: 'link', before, after: before.toUpperCase() })),
  );
  expect([bytes('real').toString(), fs.statSync(at('real')).mode & 0o777]).toEqual([
    'A B C',
    0o755,
  ]);
});

test.each([
  ['edit', { path: 'a', before: 'x', after: '' }, 'more than once, at lines 1, 2'],
  ['edit', { path: 'a', before: '\tx = 2', after: '' }, 'From line 2 it has:\n  x = 2'],
  ['edit', { path: 'a', before: 'x = 1' }, 'after'],
  ['read', { path: 'missing' }, 'missing does not exist'],
  ['read', { path: 'binary' }, 'not a text file'],
  ['read', { path: '.' }, 'is a folder'],
  ['read', { path: '/dev/zero' }, 'not a regular file'],
  ['read', { path: 'a', line: 9 }, 'has only 2 lines'],
])('%s of %j tells the model what is wrong', async (name, input, cause) => {
  const { call, bytes } = open({ a: 'x = 1\n  x = 2\n', binary: Buffer.from([1, 2, 0, 3]) });
  expect(await call(name, input)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining(cause) }],
  });
  expect(bytes('a').toString()).toBe('x = 1\n  x = 2\n');
});

test('a long file is read in ranges', async () => {
  const { text } = open({ a: '1\n2\n3\n4\n' });
  expect(await text('read', { path: 'a', line: 2, limit: 2 })).toBe(
    '2\n3\n\n[Lines 2 to 3 of 4. Go on with line=4.]',
  );
});

test('our own folders are closed, also through links', async () => {
  const { text, toolbox, tool, at, config } = open({
    'goosefactory/data/store.db': 'private',
    'dotfiles/permission.yaml': 'private',
  });
  const { data, config: settings } = config.paths;
  fs.symlinkSync(data, at('folder-link'));
  fs.symlinkSync(join(settings, 'new.yaml'), at('dangling-link'));
  fs.symlinkSync(at('dotfiles/permission.yaml'), join(settings, 'permission.yaml'));
  for (const path of [
    join(data, 'store.db'),
    '~/dotfiles/../goosefactory/config/config.yaml',
    'folder-link/store.db',
    'folder-link/new/file',
    'dangling-link',
    'dotfiles/permission.yaml',
  ]) {
    const input = { path, source: path, content: 'x', before: 'private', after: 'x' };
    for (const name of ['read', 'write', 'edit', 'tree', 'read_image']) {
      expect(await text(name, input)).toContain('which are closed');
      expect(await toolbox.preview(await tool(name), input)).toBeUndefined();
    }
  }
  expect(await text('tree', { path: '.', depth: 0 })).not.toContain('store.db');
});

test('a tree leaves out what git ignores', async () => {
  const { text } = open({
    'p/.gitignore': 'build/\n*.log\n',
    'p/build/out': '',
    'p/src/a.log': '',
    'p/src/deep/b.ts': '',
  });
  expect(await text('tree', { path: 'p' })).toBe('src/\n  deep/\n.gitignore');
});

test('an image is shown whole or cropped', async () => {
  const { call } = open({ 'a.png': PNG.sync.write(new PNG({ width: 8, height: 6 })) });
  async function sizeOf(crop) {
    const [{ data }] = (await call('read_image', { source: 'a.png', crop })).content;
    const { width, height } = PNG.sync.read(Buffer.from(data, 'base64'));
    return [width, height];
  }
  expect(await sizeOf(null)).toEqual([8, 6]);
  expect(await sizeOf({ x: 5, y: 0, width: 9, height: 2 })).toEqual([3, 2]);
});
