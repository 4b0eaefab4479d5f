import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished, test } from 'vitest';
import { startBackend, startProduct } from '../../../e2e/support/backend.ts';
import { call } from '../../../e2e/support/model.ts';
import { COMMAND } from '../../../e2e/support/product.ts';
import { FIX, makeRepository, PROFILE, writeFiles } from '../../../e2e/support/repository.ts';
import { selectTier } from './tiers.ts';

test('another host takes a run through the six tools, and cannot forge its way', async () => {
  const { product } = await startProduct();
  const cwd = makeRepository(product.work, { profile: PROFILE.replace('ns: 0', 'ns: 1') });
  const client = new Client({ name: 'test', version: '1' });
  const launch = { command: COMMAND, args: ['mcp', 'workbench'], cwd, env: product.env };
  await client.connect(new StdioClientTransport(launch));
  onTestFinished(() => client.close());
  const use = (name, input) => client.callTool({ name: `workbench_${name}`, arguments: input });
  const said = async (name, input) => (await use(name, input)).content[0].text;

  expect((await client.listTools()).tools).toHaveLength(6);
  expect((await client.listPrompts()).prompts).toHaveLength(12);
  const prompt = { name: 'documentation_accuracy_audit', arguments: { task: 'The README' } };
  expect((await client.getPrompt(prompt)).messages[0].content.text).toMatch(/claims[^]*The README/);

  const task = 'Fix <b>the</b> sum';
  const opening = { task, validation_profile: 'profile.yaml', execution_host: 'codex' };
  expect(await said('open_run', { ...opening, run_dir: '.' })).toMatch(/folder of its own/);
  expect(await said('open_run', { ...opening, run_dir: '../x' })).toMatch(/inside the working/);
  const { run_id } = (await use('open_run', { ...opening, run_dir: 'runs/sum' })).structuredContent;
  const selection = await use('select_model', { run_id, complexity_score: 4 });
  expect(selection.structuredContent.selected_tier).toBe('local');
  expect(await said('quality_gate', { run_id })).toMatch(/Record the execution/);
  await use('record_execution', { run_id, response_text: 'It adds now.' });
  expect(await said('validate_run', { run_id })).toContain('2 + 3 gave -1');
  writeFiles(cwd, { 'runs/sum/validation_report.json': '{"status": "passed"}' });
  expect(await said('quality_gate', { run_id })).toMatch(/^revision_required/);

  execSync(`${FIX}; ln -sf ../../deploy.txt runs/sum/model_output.md`, { cwd });
  await use('validate_run', { run_id });
  expect(readFileSync(join(cwd, 'deploy.txt'), 'utf8')).toBe('staging\n');
  execSync('touch late', { cwd });
  expect(await said('quality_gate', { run_id })).toMatch(/changed since the validation/);
  execSync('rm late', { cwd });
  expect(await said('quality_gate', { run_id })).toMatch(/^accepted/);
  expect(await said('validate_run', { run_id })).toMatch(/no more steps/);

  writeFiles(cwd, {
    'cases/sum.yaml': 'changed_files: sum.sh\noutput_includes: [adds]\nselected_tier: local',
    'cases/swift.json': '{"run": "sum", "max_revisions": 0}',
    'cases/unrun.yaml': 'outcome: failed',
  });
  const folders = { cases_dir: 'cases', source_runs_dir: 'runs', out_dir: 'runs/_reports' };
  const metrics = (await use('analyze_runs', folders)).structuredContent;
  expect(metrics).toMatchObject({
    accepted: 1,
    accepted_at_first_try: 0,
    failure_reasons: { command: 1 },
    by: { execution_host: { codex: { acceptance_rate: 1 } } },
    golden_cases: [
      { case: 'sum', passed: true },
      { case: 'swift', score: 0.5, passed: false },
      { case: 'unrun', error: expect.stringContaining('lacks') },
    ],
  });
  expect(readFileSync(metrics.dashboard, 'utf8')).toContain('Fix &#60;b&#62;the');
});

test("in a chat, the person sees a profile's commands before they run", async () => {
  const { home, model, newChat, backend } = await startBackend();
  home.writeConfig({ extensions: { workbench: { type: 'builtin', enabled: true } } });
  home.writeConfig({ user: { always_allow: ['workbench_open_run'] } }, 'permission.yaml');
  makeRepository(home.work);
  model.will(call('workbench_open_run', { task: 'Fix', validation_profile: 'profile.yaml' }), () =>
    call('workbench_validate_run', { run_id: /run_id: (\S+)/.exec(model.toolResults()[0])[1] }),
  );
  const chat = await newChat();
  await chat.send('Fix the sum');
  expect((await chat.question()).context.preview).toEqual({
    type: 'command',
    command: 'sh test.sh',
  });

  home.writeConfig('tiers: {local: false, fast: {model: wren}}', 'model_registry.yaml');
  const run = { risk: 'low', taskType: 'fix' };
  const failed = { ...run, status: 'failed', selection: { selected_tier: 'fast' } };
  const history = Array.from({ length: 5 }, () => failed);
  expect(selectTier(backend.config.paths, run, history, 1)).toMatchObject({
    selected_tier: 'fast',
    model: 'wren',
    routing_feedback: { advice: 'consider_escalation', next_tier: 'balanced' },
  });
  expect(selectTier(backend.config.paths, { risk: 'high' }, [], 1).selected_tier).toBe('frontier');
});
