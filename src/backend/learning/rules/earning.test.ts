import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call } from '../../../../e2e/support/model.ts';
import { trustedKindOf } from '../../decisions/trust.ts';

async function startReviewing() {
  const { api, home, model, newChat } = await startBackend();
  mkdirSync(join(home.work, 'src'));
  const chat = await newChat({ mode: 'approve' });
  /** Gives whether the person was asked. */
  async function attempt(step, decision = 'approved') {
    model.will(step, 'Done.');
    await chat.send('Go');
    await expect.poll(async () => (await chat.read()).status, { interval: 5 }).not.toBe('running');
    const isAsked = (await chat.read()).status === 'waiting';
    if (isAsked) await chat.answer(await chat.question(), decision);
    await chat.idle();
    return isAsked;
  }
  const proposals = () => api.get('/v1/tasks?open=true');
  return { api, chat, home, attempt, proposals };
}

const read = (path, more) => call('read', { path, ...more });

test('like approvals earn a narrow rule, a rejection suspends it, and it is earned back', async () => {
  const { api, chat, home, attempt, proposals } = await startReviewing();
  for (const name of 'abcd') await attempt(read(`src/${name}.ts`));
  expect(await proposals()).toEqual([]);
  await attempt(read('src/e.ts'));
  const [proposal] = await proposals();
  expect(proposal.context).toMatchObject({
    kind: 'rule',
    rule: { patterns: { path: 'src/*.ts' }, folder: home.work },
    wouldHaveMadeCount: 5,
  });
  expect(proposal.context.wouldHaveMade[0].summary).toContain('src/e.ts');
  await chat.answer(proposal, 'approved');

  expect(await attempt(read('src/new.ts'))).toBe(false);
  expect(await api.get('/v1/audit?action=rule.used')).toHaveLength(1);
  expect(await attempt(read('src/new.ts', { limit: 5 }))).toBe(true);
  // Its pattern fits, but no rule is trusted with a secret.
  expect(await attempt(read('src/secrets.ts'), 'rejected')).toBe(true);
  expect(await attempt(read('src/new.ts'))).toBe(false);

  await attempt(read('notes.md'), 'rejected');
  expect(await api.get('/v1/rules')).toMatchObject([{ suspendedAt: expect.any(String) }]);
  for (const name of 'fg') expect(await attempt(read(`src/${name}.ts`))).toBe(true);
  await chat.answer((await proposals())[0], 'approved');
  expect(await api.get('/v1/rules')).toMatchObject([{ suspendedAt: null, uses: 2 }]);
});

test('a rule that was turned down, or that would cover a rejection, is not proposed', async () => {
  const { chat, attempt, proposals } = await startReviewing();
  await attempt(read('src/no.ts'), 'rejected');
  for (const name of 'abcde') await attempt(read(`src/${name}.ts`));
  expect(await proposals()).toEqual([]);

  for (const _time of 'abcde') await attempt(read('notes.md'));
  await chat.answer((await proposals())[0], 'rejected');
  for (const _time of 'abcde') await attempt(read('notes.md'));
  expect(await proposals()).toEqual([]);
});

const SHELL = { destructiveHint: true };

test.each([
  ['shell', SHELL, { command: 'git diff --stat src/a.ts' }, 'shell git diff'],
  ['shell', SHELL, { command: 'npm test -- cart' }, 'shell npm test'],
  ['notes__add', {}, { text: 'Delete it in production' }, 'notes__add'],
  ['shell', SHELL, { command: 'rm -r build' }],
  ['shell', SHELL, { command: 'npm install left-pad' }],
  ['shell', SHELL, { command: 'npm test && rm x' }],
  ['shell', SHELL, { command: 'git diff --output=a.ts' }],
  ['shell', SHELL, { command: 'git difftool' }],
  ['shell', SHELL, { command: 'git show .env' }],
  ['write', SHELL, { path: 'a.txt' }],
  ['crm__deleteContact', {}, { id: 1 }],
  ['crm__contact', {}, { action: 'delete' }],
  ['crm__save', {}, { force: true }],
  ['db__run', {}, { query: 'select 1' }],
  ['cloud__restart', {}, { target: 'prod-eu' }],
  ['extensionmanager__manage_extensions', {}, { action: 'enable' }],
  ['read', { readOnlyHint: true }, { path: '/work/../etc/passwd' }],
])('%s %j with %j is of the trusted kind %s', (toolId, annotations, input, kind = undefined) => {
  expect(trustedKindOf({ toolId, annotations, input, cwd: '/work' })).toBe(kind);
});
