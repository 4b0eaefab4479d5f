import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../base/text.ts';
import type { Rules } from './profile.ts';

const SECRETS = ['**/.env', '**/.env.*', '!**/.env.example', '**/*.{pem,key}', '**/secrets.*'];

const TESTS = [
  '**/{test,tests,__tests__,spec,e2e,__snapshots__}/**',
  '**/*{.test,.spec,_test,_spec}.*',
  '**/test{.,_}*',
];

/** What decides how the project is built, tested and shipped. */
const MACHINERY = [
  '{.github,.circleci,.ci}/**',
  '**/{.gitlab-ci.yml,Jenkinsfile,Dockerfile,Makefile,GNUmakefile,makefile,.npmrc}',
  '**/{package.json,package-lock.json,pnpm-lock.yaml,*.lock,Cargo.toml,go.mod}',
  '**/{pyproject.toml,setup.py,setup.cfg,tox.ini,pytest.ini,conftest.py,requirements*.txt}',
  '**/{vitest,jest,playwright}.config.*',
  '**/migrations/**',
];

const CODE_RULES = {
  forbidden_paths: SECRETS,
  review_paths: MACHINERY,
  guarded_paths: TESTS,
  require_changes: true,
};

export const READY_PROFILES: ReadonlyMap<string, { runsTests: boolean; rules: Partial<Rules> }> =
  new Map([
    [
      'docs_only',
      {
        runsTests: false,
        rules: {
          description: 'Only documentation may change.',
          allowed_paths: [
            '**/*.{md,mdx,rst,adoc}',
            '**/{README,CHANGELOG}{,.txt}',
            '{doc,docs}/**/*.{txt,png,jpg,jpeg,gif,svg,webp}',
          ],
          // These are read by agents as instructions.
          review_paths: ['**/{AGENTS,CLAUDE,SKILL}.md'],
          require_changes: true,
        },
      },
    ],
    [
      'test_fix',
      {
        runsTests: true,
        rules: {
          ...CODE_RULES,
          description: 'The tests pass after a change to at most 5 files.',
          max_changed_files: 5,
        },
      },
    ],
    [
      'low_risk_coding',
      {
        runsTests: true,
        rules: {
          ...CODE_RULES,
          description: 'The tests pass after a change to at most 20 files.',
          max_changed_files: 20,
        },
      },
    ],
  ]);

/** The usual way to run the tests of the project in this folder. */
export function findTestCommand(cwd: string): string | undefined {
  const has = (...names: string[]): boolean => names.some((name) => existsSync(join(cwd, name)));
  const mentions = (name: string, pattern: RegExp): boolean =>
    has(name) && pattern.test(decodeText(readFileSync(join(cwd, name))) ?? '');
  if (mentions('package.json', /"test"\s*:\s*"(?!echo \\"Error: no test)/)) {
    if (has('pnpm-lock.yaml')) return 'pnpm test';
    return has('yarn.lock') ? 'yarn test' : 'npm test';
  }
  if (has('Cargo.toml')) return 'cargo test';
  if (has('go.mod')) return 'go test ./...';
  if (mentions('Makefile', /^test\s*:/m)) return 'make test';
  if (has('pytest.ini', 'pyproject.toml', 'setup.py', 'conftest.py')) {
    return has('uv.lock') ? 'uv run pytest -q' : 'python3 -m pytest -q';
  }
  return undefined;
}
