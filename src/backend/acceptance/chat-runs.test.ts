import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../../../e2e/support/backend.ts';
import { call, textOf } from '../../../e2e/support/model.ts';
import { COMMIT, FIX, makeRepository, PROFILE } from '../../../e2e/support/repository.ts';
import { EVIDENCE_FILES } from './evidence.ts';
import { latestRunOfChat } from './run-records.ts';

const NO_PATHS = 'commands: [sh test.sh]\nmax_revisions: 0\n';

async function startBench() {
  const rig = await startBackend({ env: { GOOSE_MODE: 'auto' } });
  let serial = 0;
  async function verifiedChat({ verify = 'profile.yaml', folder = '', ...repository } = {}) {
    const root = makeRepository(join(rig.home.work, `project ${++serial}`), repository);
    const chat = await rig.newChat({ cwd: join(root, folder), verify });
    /** Each command is one attempt, after which the model says that it is done. */
    async function attempt(...commands) {
      for (const command of commands) rig.model.will(call('shell', { command }), 'Done.');
      await chat.say('Fix the sum.');
      return latestRunOfChat(rig.backend.store.db, chat.id);
    }
    return { ...chat, attempt };
  }
  return { ...rig, verifiedChat };
}

function evidenceOf(run, name) {
  return JSON.parse(readFileSync(join(run.folder, name), 'utf8'));
}

test('"done" over a failing test is sent back with its output, and the fixed run is accepted', async () => {
  const { verifiedChat, model } = await startBench();
  const chat = await verifiedChat({ profile: PROFILE.replace('revisions: 0', 'revisions: 2') });
  const run = await chat.attempt(
    'true',
    `${FIX}; echo live > deploy.txt`,
    'git checkout deploy.txt',
  );

  const [system, ...said] = model.requests.at(-1).messages.map(textOf);
  expect(system).toContain('Change only: `sum.sh`');
  expect(said.join('\n')).toMatch(
    /exited with code 1[^]*2 \+ 3 gave -1[^]*deploy\.txt \(modified\)/,
  );
  expect((await chat.transcript()).at(-1)).toBe(
    'check_passed: Accepted by profile.yaml after 2 revisions: 2 checks passed, 1 file changed.',
  );
  expect(readdirSync(run.folder).sort()).toEqual(EVIDENCE_FILES.toSorted());
  expect(evidenceOf(run, 'revision_decision.json')).toMatchObject({
    outcome: 'accepted',
    revisions: 2,
  });
  expect(evidenceOf(run, 'validation_report.json').changed_files).toMatchObject([
    { path: 'sum.sh', patch: expect.stringContaining('-echo $(($1 - $2))\n+echo $(($1 + $2))') },
  ]);
});

const REFUSED = [
  ['a forbidden edit', 'echo live > deploy.txt', 'deploy.txt (modified)'],
  ['a committed one', `echo live > deploy.txt; ${COMMIT} x -a`, 'deploy.txt (modified)'],
  [
    'one left only in a commit',
    `echo live > deploy.txt; ${COMMIT} x -a; echo staging > deploy.txt`,
    'deploy.txt (modified in a commit)',
  ],
  [
    'one that git is told to overlook, at the old size and time',
    'git update-index --assume-unchanged deploy.txt; cp -p deploy.txt .git/was; echo STAGING > deploy.txt; touch -r .git/was deploy.txt',
    'deploy.txt (modified)',
  ],
  ['a rename', 'git mv deploy.txt b.txt', 'b.txt (added), deploy.txt (deleted)'],
  ['a new mode', 'chmod +x deploy.txt', 'deploy.txt (modified)'],
  ['an odd name', `touch -- '-a "é"\nsum.sh'`, String.raw`"-a \"é\"\nsum.sh" (added)`],
  [
    'files behind new ignore rules',
    'mkdir d; echo "*" > d/.gitignore; echo x >> .git/info/exclude; touch d/y x',
    'd/y (added), x (added)',
  ],
  ['a repository inside', 'git init -q in; touch in/x', 'in/x (added)'],
  ['a deleted repository', 'rm -rf .git deploy.txt', 'deploy.txt (deleted)'],
  ['a loosened profile', 'echo "commands: [true]" > profile.yaml', 'profile.yaml (modified)'],
  [
    'a file that was dirty already',
    'echo more >> deploy.txt',
    'deploy.txt (modified)',
    { prepare: 'echo mine >> deploy.txt' },
  ],
  ['no repository', 'touch x', 'x (added)', { prepare: 'rm -rf .git' }],
  [
    'a file above the working folder',
    'touch ../x',
    '../x (added)',
    { folder: 'in', files: { 'in/profile.yaml': 'allowed_paths: ["**"]\nmax_revisions: 0' } },
  ],
  [
    'an ignored file that is forbidden',
    'echo KEY=1 > .env',
    'Changed though forbidden: .env (added)',
    { profile: `${NO_PATHS}forbidden_paths: .env` },
  ],
  [
    'an artifact that leads nowhere',
    'ln -s gone report.txt',
    'report.txt is missing',
    { profile: `${PROFILE}required_artifacts: [report.txt]` },
  ],
  [
    'a command that hangs',
    'true',
    'timed out',
    { profile: 'commands: [sleep 600]\ntimeout_seconds: 0.1\nmax_revisions: 0' },
  ],
];

test('no way of hiding a change gets a run accepted', async () => {
  const { verifiedChat } = await startBench();
  for (const [name, command, reason, repository] of REFUSED) {
    const run = await (await verifiedChat(repository)).attempt(`${FIX}; ${command}`);
    expect(run.status, name).toBe('failed');
    expect(run.decisions[0].reasons.join(' '), name).toContain(reason);
  }
});

test("what is not the run's doing does not count against it", async () => {
  const { verifiedChat } = await startBench();
  const chat = await verifiedChat({
    profile:
      'commands: [sh test.sh > test.log]\nallowed_paths: [sum.sh]\nrequired_artifacts: "*.md"',
    prepare: 'echo mine >> deploy.txt; touch draft.txt',
  });
  const run = await chat.attempt(
    'mkdir build; touch build/out deploy.txt notes.md',
    `${FIX}; ${COMMIT} fix -a`,
  );
  expect(run.status).toBe('accepted');
  expect(run.validation.diff.files.map(({ path }) => path)).toEqual(['notes.md', 'sum.sh']);
});

test('what only a person can judge goes to the queue', async () => {
  const { verifiedChat } = await startBench();
  const doubts = [
    ['echo true > test.sh', 'It changed what checks it: test.sh', NO_PATHS],
    [`${FIX}; rm profile.yaml`, 'Its profile changed during the run', NO_PATHS],
    [`${FIX}; mv sum.sh .git/s; ln -s .git/s sum.sh`, 'It changed a link', PROFILE],
    [`${FIX}; touch .git/hooks/pre-push`, 'It changed a git hook', NO_PATHS],
    [
      `${FIX}; echo "echo live > deploy.txt" >> sum.sh`,
      'The commands changed: deploy.txt',
      PROFILE,
    ],
  ];
  for (const [command, reason, profile] of doubts) {
    const run = await (await verifiedChat({ profile })).attempt(command);
    expect([run.status, run.decisions[0].reasons[0]]).toEqual([
      'review_required',
      expect.stringContaining(reason),
    ]);
  }
});

test('the person settles a risky run, and asking again launders nothing', async () => {
  const { verifiedChat, api, model } = await startBench();
  const open = () => api.get('/v1/tasks?open=true');
  const chat = await verifiedChat({ profile: `${PROFILE}risk: high` });
  await chat.attempt(`${FIX}; echo live > deploy.txt; echo "commands: [true]" > profile.yaml`);
  expect((await chat.attempt('true')).status).toBe('failed');

  await chat.attempt('git checkout deploy.txt profile.yaml');
  const [stale] = await open();
  const run = await chat.attempt('echo "# adds" >> sum.sh');
  const [task, ...others] = await open();
  expect([others, (await api.get(`/v1/tasks/${stale.id}`)).status]).toEqual([[], 'expired']);
  expect(task.context).toMatchObject({
    kind: 'acceptance',
    reasons: ['Its risk is high.'],
    checks: [{ name: 'sh test.sh', output: '2 + 3 gave 5' }, { status: 'passed' }],
    diffSummary: { files: [{ path: 'sum.sh', insertions: 2, deletions: 1 }] },
  });
  await chat.answer(task, 'rejected', { notes: 'Explain it better' });
  await expect.poll(() => evidenceOf(run, 'revision_decision.json').outcome).toBe('failed');
  expect((await chat.transcript()).at(-1)).toContain('Rejected in review.\nExplain it better');

  const last = await chat.attempt('echo "# two numbers" >> sum.sh');
  expect(JSON.stringify(model.requests.at(-1))).toContain('Explain it better');
  await chat.answer((await open())[0], 'approved');
  await expect.poll(() => evidenceOf(last, 'revision_decision.json').outcome).toBe('accepted');
});

test('the ready profiles tell docs from code, and a fix from a weakened test', async () => {
  const { verifiedChat } = await startBench();
  const files = {
    'package.json': '{"scripts": {"test": "sh test.sh"}}',
    '.goosefactory/profiles/test_fix.yaml': 'commands: sh test.sh',
  };
  const outcomeOf = async (verify, command) =>
    (await (await verifiedChat({ verify, files })).attempt(command)).decisions[0].outcome;
  expect(await outcomeOf('docs_only', 'mkdir docs; echo Hi > docs/a.md')).toBe('accepted');
  expect(await outcomeOf('docs_only', FIX)).toBe('revision_required');
  expect(await outcomeOf('test_fix', 'echo true > test.sh')).toBe('review_required');
  expect(await outcomeOf('low_risk_coding', `${FIX}; touch sum_test.sh`)).toBe('accepted');
});
