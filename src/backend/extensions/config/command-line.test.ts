import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinCommandLine, parseCommandLine } from './command-line.ts';

const SHELL = { home: '/home/a b', env: { PROJECT: '/srv/x' }, platform: 'linux' };

function words(line, shell = SHELL) {
  const { cmd, args } = parseCommandLine(line, shell);
  return [cmd, ...args];
}

test.each([
  `npx -y server "/My Files/a b" '/it is' c\\ d`,
  `"/opt/my tools/run" --name="a 'b'" "" --json='{"a": "$b"}'`,
  `run "a\\"b\\\\c\\d" \\\n  --next "$PROJECT/y" \${PROJECT}z ~/notes a~b # a comment`,
  `run a#b "x;y" 'p|q' \\& é🪿 50$`,
])('%j is split as sh splits it', (line) => {
  const env = { HOME: SHELL.home, ...SHELL.env };
  const printed = execFileSync('/bin/sh', ['-c', `printf '%s\\0' ${line}`], { env });
  expect(words(line)).toEqual(printed.toString().split('\0').slice(0, -1));
});

test('a prompt sign, curled quotes and leading variables are read as they were meant', () => {
  expect(parseCommandLine('$ TOKEN=abc run “/My Files” A=1\r\n', SHELL)).toEqual({
    variables: { TOKEN: 'abc' },
    cmd: 'run',
    args: ['/My Files', 'A=1'],
  });
});

test('on Windows a backslash is part of a path', () => {
  const line = String.raw`"C:\Program Files\x.exe" C:\Users\me\ \\host\share`;
  expect(words(line, { ...SHELL, platform: 'win32' })).toEqual([
    'C:\\Program Files\\x.exe',
    'C:\\Users\\me\\',
    '\\\\host\\share',
  ]);
});

test.each([
  ['  ', 'Give the command'],
  ['run "a', 'never closed'],
  ['cd x && run', 'has a &'],
  ['run "$(pwd)"', 'has a $('],
  ['run $UNKNOWN', 'uses $UNKNOWN'],
])('%j is refused with its cause', (line, cause) => {
  expect(() => words(line)).toThrow(cause);
});

test('any words come back from the line that shows them', () => {
  const unit = fc.constantFrom(...`ab= "'\\$#~;\n“”*`);
  const anyWords = fc.tuple(fc.string({ unit, minLength: 1 }), fc.array(fc.string({ unit })));
  fc.assert(
    fc.property(anyWords, fc.constantFrom('linux', 'win32'), ([cmd, args], platform) => {
      const line = joinCommandLine([cmd, ...args], platform);
      expect(words(line, { ...SHELL, platform })).toEqual([cmd, ...args]);
    }),
    { seed: 2, numRuns: 500 },
  );
});
