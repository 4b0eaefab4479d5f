// Each built-in, and a project's context, as a model meets them in a chat.
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openChat } from '../../../../e2e/support/backend.ts';
import { startUsing } from '../../../../e2e/support/built-ins.ts';
import { docxOf, pdfOf, xlsxOf } from '../../../../e2e/support/documents.ts';
import { pidFile } from '../../../../e2e/support/mcp/rig.ts';
import { textOf } from '../../../../e2e/support/model.ts';

const CONFIG = '../goosefactory/config';
const has = (text) => expect.stringContaining(text);
const fromNotepad = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf-16le');

describe('project context', () => {
  test("hints come from the general to the near, and a subfolder's once it is touched", async () => {
    const { use, system, at } = await startUsing([], {
      [`${CONFIG}/.goosehints`]: 'global-hint',
      '../.git/HEAD': '',
      '../AGENTS.md': 'root-hint',
      '.goosehints': fromNotepad('near-hint @docs/style.md @.env @build/x @../../outside @link\n'),
      'docs/style.md': 'style-hint @../.goosehints',
      '.gitignore': 'build/',
      'build/x': 'unread',
      '.env': 'unread',
      'api/AGENTS.md': 'api-hint',
      'api/main.ts': '',
    });
    symlinkSync('.env', at('link'));
    await use();
    expect(system().match(/\w+-hint|unread/g)).toEqual([
      'global-hint',
      'root-hint',
      'near-hint',
      'style-hint',
    ]);
    await use(['read', { path: 'api/main.ts' }]);
    expect(system()).toContain('api-hint');
  });

  test('what .gooseignore or its defaults bar is closed to each tool, through links too', async () => {
    const { useTogether, api, at, put } = await startUsing([], {
      '.env': 'heron',
      'vault/key': 'heron',
      'src/open notes.txt': 'heron',
    });
    symlinkSync('.env', at('plain'));
    symlinkSync('vault', at('door'));
    const reaching = (path) => [
      ['read', { path }],
      ['write', { path, content: '' }],
      ['search', { path, pattern: 'heron' }],
      ['shell', { command: `cat "${path}"` }],
    ];
    for (const result of await useTogether(...reaching('.env'), ...reaching('plain'))) {
      expect(result).toContain('barred by the default of .gooseignore');
    }
    put('.gooseignore', fromNotepad('vault/\n.env\n'));
    for (const result of await useTogether(...reaching('door/key'))) {
      expect(result).toContain(`barred by ${at('.gooseignore')}`);
    }
    expect(
      await useTogether(
        ['search', { pattern: 'heron' }],
        ['write', { path: '.gooseignore', content: '' }],
      ),
    ).toEqual(['src/open notes.txt:1: heron', has('Only the person')]);
    const paths = (search) => api.get(`/v1/paths?cwd=${at('.')}&search=${search}`);
    expect([await paths(''), await paths('SRCnot')]).toEqual([
      ['src/', '.gooseignore', 'src/open notes.txt'],
      ['src/open notes.txt'],
    ]);
  });
});

describe('developer', () => {
  test('searches, and breaks off a pattern that never ends', async () => {
    const { use } = await startUsing([], {
      'a.ts': 'one\nHeron two\n',
      'deep/b.ts': fromNotepad('heron\n'),
      'c.md': `heron ${'a'.repeat(60)}!`,
    });
    expect(
      await use(
        ['search', { pattern: '^heron', glob: '*.ts', ignore_case: true }],
        ['search', { pattern: '(' }],
        ['search', { pattern: '(a+)+$' }],
      ),
    ).toEqual(['a.ts:2: Heron two\ndeep/b.ts:1: heron', has('Invalid regular'), has('too slow')]);
  });

  test('outlines a file and a folder, and follows calls', async () => {
    const { useTogether } = await startUsing([], {
      'cart.ts': fromNotepad(
        "import { tax } from './tax';\nexport class Cart {\n  total(): number {\n    return sum([]);\n  }\n}\nconst sum = (all: number[]) => tax(all);\n",
      ),
      'tax.py': 'def tax(all):\n    return 0\n',
      'main.go': 'package main\ntype Shop struct{}\nfunc (s Shop) Pay() { s.cart.total() }\n',
      'lib.rs': 'struct Till;\nimpl Till { fn open(&self) {} }\n',
      'io.c': 'struct port { int n; };\nstatic char *name(struct port *p) { return 0; }\n',
    });
    expect(
      await useTogether(
        ['analyze', { path: 'cart.ts' }],
        ['analyze', { path: '.' }],
        ['analyze', { path: '.', focus: 'sum' }],
      ),
    ).toEqual([
      "cart.ts: 7 lines\nimport { tax } from './tax';\n2-6 class Cart\n  3-5 total(): number\n7-7 sum = (all: number[])",
      has(
        'io.c (2 lines): port, name\nlib.rs (2 lines): Till\nmain.go (3 lines): Shop, Pay\ntax.py (2 lines): tax',
      ),
      has('Called by:\n  total at cart.ts:4\n    Pay at main.go:3\nCalls:\n  tax at cart.ts:7'),
    ]);
  });

  test('undoes edits one by one, but not over what the person wrote since', async () => {
    const original = fromNotepad('one\n');
    const { use, at, put } = await startUsing([], { a: original });
    const undo = (path) => ['undo_edit', { path }];
    const results = await use(
      ['edit', { path: 'a', before: 'one', after: 'two' }],
      ['write', { path: 'a', content: 'three' }],
      ['write', { path: 'new', content: '' }],
      ['write', { path: 'b', content: 'ours' }],
      ...['a', 'a', 'new', 'a'].map(undo),
    );
    expect(results.at(-1)).toContain('left to undo');
    expect([readFileSync(at('a')), existsSync(at('new'))]).toEqual([original, false]);
    put('b', 'theirs');
    expect(await use(undo('b'))).toEqual([has('has changed since')]);
  });

  test('a background command outlasts its turn, and ends when it is stopped or its chat goes', async () => {
    const { use, api, chat } = await startUsing();
    const pids = pidFile();
    const start = (command) => ['shell', { command, background: true }];
    const server = start(`echo up; sleep 100 & echo $! >> ${pids.path}; wait`);
    const started = await use(server, server, start('echo done; exit 3'));
    const [first, , quick] = started.map((text) => Number(/\d+/.exec(text)[0]));
    await expect.poll(pids.alive).toHaveLength(2);
    expect(
      await use(
        ['shell_output', { job: quick, wait_secs: 30 }],
        ['shell_output', { job: first }],
        ['shell_stop', { job: first }],
        ['shell_output', {}],
      ),
    ).toEqual([
      `done\n\n[Job ${quick} exited with code 3.]`,
      `up\n\n[Job ${first} is running.]`,
      has(`[No new output.]\n\n[Job ${first} was ended`),
      has(`Job ${first + 1} is running: echo up`),
    ]);
    await api.delete(chat.path);
    await expect.poll(pids.alive).toEqual([]);
  });
});

describe('computer controller', () => {
  async function startSite() {
    const page =
      '<meta charset="windows-1251"><nav>Menu</nav><h2>\xd6\xe0\xef\xeb\xff</h2><script>x()</script><a href="more">More</a>';
    const server = createServer(({ url }, response) => {
      if (url === '/old') response.writeHead(302, { location: '/birds/' }).end();
      else if (url === '/birds/') {
        response.writeHead(200, { 'content-type': 'text/html' }).end(page, 'latin1');
      } else response.writeHead(404).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}`;
  }

  test('fetches a page as text, runs a script, and keeps both in its cache', async () => {
    const site = await startSite();
    const env = { GOOSEFACTORY_ALLOW_PRIVATE_URLS: '1' };
    const { use, at } = await startUsing(['computercontroller'], { mine: '' }, { env });
    const [page, missing, script, list] = await use(
      ['web_scrape', { url: `${site}/old` }],
      ['web_scrape', { url: `${site}/none` }],
      [
        'automation_script',
        { language: 'shell', script: 'echo $((6 * 7))\r\n', save_output: true },
      ],
      ['cache', { command: 'list' }],
    );
    expect([page, missing, script]).toEqual([
      has(`## Цапля\n\nMore <${site}/birds/more>\n\n[From ${site}/birds/`),
      has('the status 404'),
      has('42\n\n[Saved as'),
    ]);
    expect(
      await use(
        ['cache', { command: 'view', path: list.split(' ')[0] }],
        ['cache', { command: 'delete', path: at('mine') }],
        ['cache', { command: 'clear' }],
      ),
    ).toEqual(['42', has('The cache has no file'), 'Deleted 2 files.']);
  });

  test('reads PDF, DOCX and XLSX, and says what is wrong with another file', async () => {
    const { useTogether } = await startUsing(['computercontroller'], {
      'a.pdf': pdfOf('Herons', 'Cranes'),
      'a.docx': docxOf('Birds', [
        ['Kind', 'Seen'],
        ['Heron', '3'],
      ]),
      'a.xlsx': xlsxOf('Count', {
        2: ['Spring'],
        4: ['Kind', 'Seen', 'Share'],
        5: ['Heron', 3, 0.1 + 0.2],
      }),
      'old.xlsx': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
    });
    const sheet = (operation, more) => ['xlsx_tool', { path: 'a.xlsx', operation, ...more }];
    expect(
      await useTogether(
        ['pdf_tool', { path: 'a.pdf', operation: 'extract_text', pages: '2' }],
        ['docx_tool', { path: 'a.docx', operation: 'extract_text' }],
        sheet('get_range', { range: 'c4:$D$9' }),
        sheet('get_columns'),
        sheet('find_text', { search_text: 'heron' }),
        sheet('list_worksheets', { path: 'old.xlsx' }),
      ),
    ).toEqual([
      '[Page 2 of 2]\nCranes',
      '# Birds\n\n| Kind | Seen\n| Heron | 3',
      'row\tC\tD\n4\tSeen\tShare\n5\t3\t0.3',
      '[Row 4]\nB: Kind\nC: Seen\nD: Share',
      'B5: Heron',
      has('It has a password, or an older format'),
    ]);
  });
});

test("memories are kept in Goose's files, and are told to later turns", async () => {
  const global = `${CONFIG}/memory/birds.txt`;
  const { use, useTogether, system, at } = await startUsing(['memory'], {
    [global]: fromNotepad('# habits\nHerons wade.\n\nHerons fish.\n\n'),
  });
  const birds = { category: 'birds', is_global: true };
  const remember = (more) => ['remember_memory', { ...birds, ...more }];
  const forget = (memory_content) => ['remove_specific_memory', { ...birds, memory_content }];
  await useTogether(
    remember({ data: 'Owls\n\nhoot.', tags: ['night', 'sound'] }),
    forget('Herons fish.'),
    remember({ category: 'build', is_global: false, data: 'Use make.' }),
  );
  expect([global, '.goose/memory/build.txt'].map((path) => readFileSync(at(path), 'utf8'))).toEqual(
    ['# habits\nHerons wade.\n\n# night sound\nOwls\nhoot.\n\n', 'Use make.\n\n'],
  );
  expect(
    await use(
      forget('o'),
      remember({ category: '../config', data: 'x' }),
      ['retrieve_memories', { category: '*', is_global: false }],
      ['remove_memory_category', { category: '*', is_global: true }],
    ),
  ).toEqual([
    has('2 memories'),
    has("a file's name"),
    '### build\nUse make.',
    'Memories removed: 2.',
  ]);
  expect(system()).toMatch(/Global memories[^]*Herons wade[^]*this folder[^]*Use make/);
});

test('the to-do list needs no approval, and outlasts a summary', async () => {
  const { use, api, chat, model } = await startUsing(['todo']);
  await api.patch(chat.path, { mode: 'smart_approve' });
  const content = '- [x] wade\n- [ ] fish';
  expect(
    await use(['todo_write', { content: 'first' }], ['todo_write', { content }], ['todo_read']),
  ).toEqual(['Saved.', '1 of 2 done.', content]);
  await api.post(`${chat.path}/compact`);
  await chat.idle();
  await use();
  expect(model.requests.at(-1).messages.map(textOf).join()).toContain(
    `<todo>\n${content}\n</todo>`,
  );
});

test("chat recall finds the person's own chats, and nobody else's", async () => {
  const { use, newChat, apiAs, home } = await startUsing(['chatrecall']);
  const [mine, lesser] = [await newChat({ title: 'Lake' }), await newChat({ title: 'Park' })];
  const theirs = await openChat(await apiAs('operator'), { cwd: home.work });
  await mine.say('A grey heron stood by the lake.');
  await lesser.say('A HERON flew by.');
  await theirs.say('A grey heron of my own.');
  const [found, late, opened, refused] = await use(
    ['chatrecall', { query: 'heron, grey "go' }],
    ['chatrecall', { query: 'heron', after_date: '2999-01-01' }],
    ['chatrecall', { session_id: mine.id }],
    ['chatrecall', { session_id: theirs.id }],
  );
  expect(found.match(/^## \w+|user: .*/gm)).toEqual([
    '## Lake',
    'user: A grey heron stood by the lake.',
    '## Park',
    'user: A HERON flew by.',
  ]);
  expect([late, opened]).toEqual([has('No other chat'), has('the lake.\n\nassistant: Done.')]);
  expect(refused).not.toContain('heron');
});

test('skills are listed by name, and load with their files when asked for', async () => {
  const skill = (name, description, body) =>
    `---\nname: ${name}\ndescription: ${description}\n---\n${body}`;
  const { useTogether, system } = await startUsing([], {
    '.claude/skills/ship/SKILL.md': fromNotepad(
      skill('ship', 'Use when: shipping', 'Tag $ARGUMENTS.'),
    ),
    '../.agents/skills/ship/SKILL.md': skill('ship', 'Hidden by the project', ''),
    [`${CONFIG}/skills/x/SKILL.md`]: skill('review', '>\n  Reviews\n  code', 'See the list.'),
    [`${CONFIG}/skills/x/lists/a.md`]: 'Check names.',
  });
  const load = (name, args) => ['load_skill', { name, args }];
  expect(
    await useTogether(
      load('ship', '$& 2.1'),
      load('review'),
      load('review/lists/a.md'),
      load('review/../../config.yaml'),
      load('none'),
    ),
  ).toEqual([
    'Tag $& 2.1.',
    expect.stringMatching(/^See the list.*: lists\/a\.md\]$/s),
    'Check names.',
    has('review has no file'),
    has('There are: ship, review.'),
  ]);
  expect(system()).toContain('- ship: Use when: shipping\n- review: Reviews code');
  expect(system()).not.toContain('Tag ');
});

test('the tutorial offers its lessons, and gives one', async () => {
  const { use, system } = await startUsing(['tutorial']);
  expect(await use(['load_tutorial', { name: 'factory' }])).toEqual([has('open the Board')]);
  expect(system()).toContain('- getting-started: ');
});
