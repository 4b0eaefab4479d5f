import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import {
  buildProject,
  connect,
  generateFrom,
  object,
  openapi,
  param,
  scratchFolder,
  takes,
} from '../../../e2e/support/generated.ts';
import { REPOSITORY } from '../../../e2e/support/product.ts';
import { literal } from './literal.ts';
import { PROJECT_PACKAGES } from './setup.ts';
import { writeProject } from './write.ts';

const MODULES = join(REPOSITORY, 'node_modules');
const HOSTILE =
  '*/ `${process.exit(7)}` \'"\\\n</script><img src=x> [a](b) | ../../x\u2028\nINJECTED=1';
const run = promisify(execFile);
const read = (...path) => readFileSync(join(...path), 'utf8');

const hostile = openapi(
  {
    [`/a${HOSTILE.replace(/[{}]|\.\./g, '')}`]: {
      post: {
        operationId: HOSTILE,
        summary: HOSTILE,
        tags: [HOSTILE],
        parameters: [param('query', HOSTILE)],
        ...takes(object({ [HOSTILE]: { enum: [HOSTILE] }, ['__proto__']: {} })),
      },
    },
    '/plain': { get: { summary: 'Before the edit' } },
  },
  {
    info: { title: HOSTILE, version: HOSTILE, description: HOSTILE },
    components: {
      securitySchemes: {
        first: { type: 'apiKey', in: 'header', name: 'A' },
        [HOSTILE]: { type: 'apiKey', in: 'query', name: HOSTILE },
      },
    },
  },
);

test('any data is written as source that gives it back', () => {
  const holds = fc.property(fc.json({ stringUnit: 'binary' }), (json) => {
    const value = JSON.parse(json);
    expect(JSON.stringify(new Function(`return ${literal(value)}`)())).toBe(JSON.stringify(value));
  });
  fc.assert(holds, { seed: 4, numRuns: 300 });
});

test("a description's text stays text in every file", async () => {
  const { files } = await generateFrom(hostile);
  for (const [name, content] of files) {
    expect(name).toMatch(/^(\.?[\w-]+[./]?)+$/);
    if (name.endsWith('.md')) expect(await marked(content)).not.toMatch(/<img|<\/script|href="b"/);
    if (name.endsWith('.yaml'))
      expect(parseAllDocuments(content).flatMap(({ errors }) => errors)).toEqual([]);
  }
  expect(
    files
      .get('.env.example')
      ?.split('\n')
      .filter((line) => !/^(#.*|API_\w+=|)$/.test(line)),
  ).toEqual([]);
});

test("the project's own build and tests give the same server from its source, with an edit", async () => {
  using project = await buildProject(hostile);
  const toolsNow = async () => {
    await using server = await connect(project.entry, {});
    return JSON.stringify(await server.client.listTools());
  };
  const before = await toolsNow();
  const module = join(project.path, 'src/tools/plain.ts');
  writeFileSync(module, read(module).replace('Before', 'After'));
  symlinkSync(MODULES, join(project.path, 'node_modules'));
  const options = {
    cwd: project.path,
    shell: true,
    env: { PATH: [join(MODULES, '.bin'), process.env.PATH].join(delimiter) },
  };
  const { scripts } = JSON.parse(read(project.path, 'package.json'));
  const { stdout, code = 0 } = await run(`${scripts.build} && ${scripts.test}`, options).catch(
    (error) => error,
  );
  expect(code, stdout).toBe(0);
  expect(stdout).toMatch(/pass 5\b/);
  expect(await toolsNow()).toBe(before.replaceAll('Before', 'After'));
}, 180_000);

test('a project asks for the versions that we bundle', () => {
  for (const [name, version] of Object.entries(PROJECT_PACKAGES)) {
    expect(`${name} ${JSON.parse(read(MODULES, name, 'package.json')).version}`).toBe(
      `${name} ${version}`,
    );
  }
});

test("a rebuild removes only our stale files, and keeps the owner's files and edits", async () => {
  using project = await buildProject(openapi({ '/old': { get: {} }, '/edited': { get: {} } }));
  const owned = ['overlay.yaml', 'hooks.mjs', '.env', 'src/tools/mine.ts'];
  for (const name of [...owned, 'README.md', 'src/tools/edited.ts'])
    writeFileSync(join(project.path, name), '# mine');
  const { files } = await generateFrom(openapi({ '/new': { get: {} } }));
  const copies = writeProject(project.path, files);
  expect(copies).toEqual(['README.md.bak', 'src/tools/edited.ts.bak']);
  for (const name of [...owned, ...copies]) expect(read(project.path, name)).toBe('# mine');
  expect(
    ['src/tools/old.ts', 'dist/tools/old.mjs', 'src/tools/new.ts'].map((name) =>
      existsSync(join(project.path, name)),
    ),
  ).toEqual([false, false, true]);
  expect(writeProject(project.path, files)).toEqual([]);
});

test("the command builds the example, applies its folder's overlay, and the server reaches the API", async () => {
  using folder = scratchFolder();
  const api = spawn(process.execPath, [join(REPOSITORY, 'examples/bookshop/api.mjs'), '0']);
  using _stop = { [Symbol.dispose]: () => void api.kill() };
  const [url] = /http\S+/.exec(String(await once(api.stdout, 'data'))) ?? [];
  writeFileSync(join(folder.path, 'overlay.yaml'), 'tools: { get_book: { name: look_up } }');
  const args = [
    'build',
    join(REPOSITORY, 'examples/bookshop/openapi.yaml'),
    '--out',
    folder.path,
    '--json',
  ];
  const { stdout } = await run(
    process.execPath,
    [join(REPOSITORY, 'bin/goosefactory.mjs'), ...args],
    { env: { GOOSEFACTORY_HOME: join(folder.path, 'home') } },
  );
  expect(JSON.parse(stdout)).toMatchObject({ name: 'bookshop-mcp', tools: 'all', warnings: [] });
  writeFileSync(join(folder.path, '.env'), `API_BASE_URL=${url}\r\n`);
  const entry = join(folder.path, 'dist/server.mjs');
  expect(JSON.parse((await run(process.execPath, [entry, 'check'], { env: {} })).stdout).ok).toBe(
    true,
  );
  await using server = await connect(entry, {});
  expect((await server.call('look_up', { id: 2 })).structuredContent).toMatchObject({
    title: 'Frankenstein',
  });
});
