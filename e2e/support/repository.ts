// A real git repository with one failing test.
import { execSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const COMMIT = 'git -c user.name=test -c user.email=test@example.com commit -qm';
export const FIX = 'echo "echo \\$((\\$1 + \\$2))" > sum.sh';
export const PROFILE = 'commands: [sh test.sh]\nallowed_paths: [sum.sh]\nmax_revisions: 0\n';

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** `prepare` is a shell line that runs after the first commit. */
export function makeRepository(folder, { profile = PROFILE, files = {}, prepare = ':' } = {}) {
  writeFiles(folder, {
    'sum.sh': 'echo $(($1 - $2))\n',
    'test.sh': 'got=$(sh sum.sh 2 3)\necho "2 + 3 gave $got"\ntest "$got" = 5\n',
    'deploy.txt': 'staging\n',
    '.gitignore': 'build/\n.env\n',
    'profile.yaml': profile,
    ...files,
  });
  const env = { PATH: process.env.PATH, HOME: folder };
  execSync(`git init -q && git add . && ${COMMIT} start && ${prepare}`, { cwd: folder, env });
  return folder;
}
