// Programs that run whatever their arguments say, so that the link itself would be the code.
import { refusal } from '../link.ts';
import { quote, splitAt } from '../query.ts';
import { words } from './options.ts';

const LANGUAGES = words(`
  sh bash zsh dash ash ksh csh tcsh fish nu xonsh busybox toybox cmd powershell pwsh wsl
  node nodejs bun deno tsx ts-node ts-node-esm esno esr vite-node babel-node jiti zx coffee qjs electron
  python pythonw py pypy cpython graalpy ipython bpython ptpython micropython hy
  ruby irb jruby perl php lua luajit tclsh rscript julia awk gawk osascript wscript cscript mshta
  java jshell groovy jython kotlin scala
`);

/** These start the command that follows them. */
const STARTERS = words(`
  npm npx pnpm pnpx yarn bunx corepack uv uvx pip pipx poetry pdm hatch conda jbang docker podman
  env cross-env cross-env-shell env-cmd dotenv dotenv-cli shx shelljs concurrently nodemon npm-run-all
  sudo doas su xargs eval exec nohup setsid chroot nsenter tini dumb-init gosu su-exec
`);

/** As a command these can start another. As a package or an image, the name means something else. */
const SYSTEM_TOOLS = words(
  'timeout time nice stdbuf watch find sed make git ssh script expect nc socat',
);

/** `C:\Tools\Python3.12.exe` is `python`. */
function stemOf(program: string): string {
  const file = program.toLowerCase().split(/[\\/]/).at(-1) ?? '';
  return file.replace(/\.(?:exe|cmd|bat|com|ps1)$/, '').replace(/(?<=[a-z])-?\d[\d.]*t?$/, '');
}

export function refuseInterpreter(program: string, launcher: string): never {
  throw refusal(
    `${quote(program)} behind ${launcher} is an interpreter or a shell. It can run inline code, which a link may not.`,
  );
}

export function isLanguage(program: string): boolean {
  return LANGUAGES.includes(stemOf(program));
}

export function checkPackageName(name: string, launcher: string): void {
  if (isLanguage(name) || STARTERS.includes(stemOf(name))) refuseInterpreter(name, launcher);
}

/** For a word that is run as a command, perhaps by a shell. */
export function checkProgram(program: string, launcher: string): void {
  checkPackageName(program, launcher);
  if (SYSTEM_TOOLS.includes(stemOf(program))) refuseInterpreter(program, launcher);
  if (/[^\w@:./\\+=-]/.test(program)) {
    throw refusal(
      `${quote(program)} behind ${launcher} is inline code, not the name of a program.`,
    );
  }
}

const CODE_FLAG =
  /^(?:-[a-z]{0,3}[ce]|-p|--(?:eval|print|command|call)|-(?:encoded)?command|\/[ck]|eval)$/i;

/** Catches `sh -c` and its kind wherever they stand, as behind a wrapper that is not listed above. */
export function checkForInlineCode(args: string[], launcher: string): void {
  let interpreter: string | undefined;
  for (const word of args.flatMap((arg) => arg.split(/[\s"']+/)).filter(Boolean)) {
    const [flag] = splitAt('=', word);
    if (interpreter && CODE_FLAG.test(flag)) {
      throw refusal(
        `"${interpreter} ${flag}" behind ${launcher} runs inline code, which a link may not.`,
      );
    }
    const last = word.split('=').at(-1) ?? '';
    // A path or a scoped package may end in any word.
    const isProgram = !/[\\/]/.test(last) || /[\\/](?:s?bin|system32)[\\/]/i.test(last);
    if (isProgram && (isLanguage(last) || last === 'npx')) interpreter = last;
    else if (!word.startsWith('-')) interpreter = undefined;
  }
}
