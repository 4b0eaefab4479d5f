import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startProduct } from '../../e2e/support/backend.ts';
import { call, textOf } from '../../e2e/support/model.ts';
import { FIX, makeRepository, writeFiles } from '../../e2e/support/repository.ts';

const AUTO = { GOOSE_MODE: 'auto' };
const shell = (command) => call('shell', { command });

test('run --accept exits by the verdict, and a run that stops short is not accepted', async () => {
  const { model, product } = await startProduct(AUTO);
  makeRepository(product.work);
  const accept = (...more) =>
    product.run(['run', '-t', 'Fix', '--accept', 'profile.yaml', ...more]);
  expect(await accept()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Not accepted'),
  });
  model.will(shell(FIX));
  expect((await accept('--max-turns', '1')).code).toBe(1);

  const { code, stdout } = await accept('--json', '--no-session', '--evidence', 'proof');
  expect([code, JSON.parse(stdout).metadata.acceptance.outcome]).toEqual([0, 'accepted']);
  expect(existsSync(join(product.work, 'proof/run_log.jsonl'))).toBe(true);

  const waiting = product.start([
    'run',
    '-t',
    'Fix',
    '--accept',
    'profile.yaml',
    '--risk',
    'high',
    '--wait',
  ]);
  await expect.poll(() => waiting.stderr).toMatch(/in the queue:\n\S+\n/);
  await product.run(['queue', 'approve', /in the queue:\n(\S+)/.exec(waiting.stderr)[1]]);
  expect(await waiting.exited).toBe(0);
  expect(await product.runJson(['runs', 'report'])).toMatchObject({
    outcomes: { accepted: 2, failed: 2, open: 0 },
    failure_reasons: { command: 1, unfinished: 1 },
  });
});

test('a headless run that must ask names its task, and goes on once that is answered', async () => {
  const { model, product } = await startProduct();
  model.will(shell('echo heron'), { chunks: ['A ', 'heron.'] });
  const blocked = await product.run(['run', '-t', 'Look', '-n', 'birds']);
  expect(blocked).toMatchObject({ code: 1, stdout: '' });
  await product.run(['queue', 'approve', /queue approve (\S+)/.exec(blocked.stderr)[1]]);
  const { code, stdout } = await product.run(['run', '-r', '--output-format', 'stream-json']);
  const events = stdout.trim().split('\n').map(JSON.parse);
  const [result, ...words] = events.flatMap(({ message }) => message?.content ?? []);
  expect([code, events.at(-1).type]).toEqual([0, 'complete']);
  expect(result.toolResult.value.content).toEqual([{ type: 'text', text: 'heron' }]);
  expect(words.map(({ text }) => text).join('')).toBe('A heron.');

  await product.run(['session', 'export', '-n', 'birds', '--format', 'json', '-o', 'b.json']);
  await product.run(['session', 'remove', '-n', 'birds']);
  const copy = await product.runJson(['session', 'import', 'b.json']);
  expect(await product.runJson(['session', 'list'])).toEqual([{ ...copy, message_count: 4 }]);
});

test('Ctrl+C stops a run and its command', async () => {
  const { model, product } = await startProduct(AUTO);
  model.will(shell('echo $$ > pid; sleep 600'));
  writeFiles(product.work, { pid: '' });
  const running = product.start(['run', '-i', '-', '--system', 'Be terse.']);
  running.child.stdin.end(Buffer.from('\uFEFFWait\r\nhere', 'utf16le'));
  const pid = () => Number(readFileSync(join(product.work, 'pid'), 'utf8'));
  await expect.poll(pid).toBeGreaterThan(0);
  expect(await running.stop('SIGINT')).toBe(130);
  await expect.poll(() => existsSync(`/proc/${pid()}/cwd`)).toBe(false);
  expect(model.requests[0].messages.map(textOf).join('|')).toMatch(/Be terse\..*\|Wait\nhere/s);
});

test('a session asks inline and takes slash commands, but not under an agent', async () => {
  const { model, product } = await startProduct();
  model.will(shell('touch no'), shell('touch yes'), 'Made.');
  const session = product.start(['session', '-n', 'work']);
  const type = (line) => session.child.stdin.write(`${line}\n`);
  const asked = (count) =>
    expect.poll(() => session.stderr.split('Approve?').length).toBe(count + 1);
  type('Make it');
  await asked(1);
  type('n wrong name');
  await asked(2);
  type('y');
  session.child.stdin.end('/nonsense\n/clear\n/mode chat\nAnd now?\n');
  expect(await session.exited).toBe(0);
  expect(['no', 'yes'].map((name) => existsSync(join(product.work, name)))).toEqual([false, true]);
  expect(JSON.stringify(model.requests[1])).toContain('Their reason: wrong name');
  expect(model.requests[3].messages.map(({ role }) => role)).toEqual(['system', 'user']);
  expect(session.stderr).toContain('There is no command or recipe /nonsense');

  model.will(shell('touch no'));
  const env = { GOOSEFACTORY_AGENT: '1', GOOSE_MODE: 'approve' };
  const under = product.start(['session', '-r', '-n', 'work', '--fork'], env);
  under.child.stdin.write('Again\ny\n');
  expect(await under.exited).toBe(1);
  expect(await product.runJson(['queue', 'list'])).toMatchObject([
    { context: { chatTitle: 'work (fork)' } },
  ]);
});

test('completion offers the commands, flags and choices that may follow', async () => {
  const { product } = await startProduct();
  const after = async (...words) => (await product.run(['__complete', '--', ...words])).stdout;
  expect(await after('session')).toMatch(/^export$[^]*^--fork$/m);
  expect(await after('run', '--output-format')).toBe('text\njson\nstream-json\n');
});
