import { refusal } from '../link.ts';
import { quote } from '../query.ts';
import { checkPackageName, checkProgram } from './interpreters.ts';
import { readInvocation, words } from './options.ts';
import type { OptionRules } from './options.ts';
import { otherIndexWarning } from './provenance.ts';
import type { Package, Provenance } from './provenance.ts';

const INDEXES = words('--index --default-index -i --index-url --extra-index-url -f --find-links');

const RULES: OptionRules = {
  launcher: 'uvx',
  switches: words(`-q --quiet -v --verbose -n --no-cache -U --upgrade --refresh --reinstall
    --isolated --offline --native-tls --no-progress --no-config --no-env-file --no-build --pre
    --managed-python --no-managed-python --no-python-downloads --compile-bytecode --lfs`),
  valued: [
    ...INDEXES,
    ...words(`--from -w --with -p --python --python-preference --prerelease --resolution --color
      --refresh-package --reinstall-package -P --upgrade-package --exclude-newer --index-strategy
      --link-mode --torch-backend --directory`),
  ],
  inlineCode: /^(?:-m|--module|--script)$/,
};

const REQUIREMENT = /^([a-z\d][\w.-]*)(?:\[[\w,. -]*\])? *((?:@|[=<>!~]=?)[\w.*+!=<>~, -]*)?$/i;
const PYTHON_VERSION = /^(?:c?python|pypy)?[@\d.,<>=~!t -]*$/i;

/** Nothing for a git address, a wheel or a folder. */
function packageOf(requirement: string): Package | undefined {
  const [, name, range = ''] = REQUIREMENT.exec(requirement.trim()) ?? [];
  if (!name || /\.(?:whl|zip|gz|py)$/.test(requirement)) return undefined;
  const version = /^(?:@|==) *(\d[\w.+!-]*)$/.exec(range)?.[1];
  const normal = name.toLowerCase().replaceAll(/[-_.]+/g, '-');
  return { ecosystem: 'PyPI', name: normal, ...(version && { version }) };
}

export function inspectUvx(args: string[]): Provenance {
  const { program, values } = readInvocation(args, RULES);
  // Any other value is a program that uv runs.
  const python = values('-p', '--python').find((value) => !PYTHON_VERSION.test(value));
  if (python) throw refusal(`In a link, --python of uvx takes a version, not ${quote(python)}.`);
  const from = values('--from');
  const command = packageOf(program)?.name;
  if (command) checkPackageName(command, 'uvx');
  if (from.length > 0 || (!command && !program.includes('://'))) {
    checkProgram(command ?? program, 'uvx');
  }
  const extras = values('-w', '--with').flatMap((list) => list.split(/,(?= *[a-z])(?![^[]*\])/i));
  const specs = [...(from.length > 0 ? from : [program]), ...extras];
  return {
    source: specs
      .map((spec) => (packageOf(spec) ? `the PyPI package ${spec}` : spec))
      .join(' and '),
    packages: specs.map(packageOf),
    warnings: values(...INDEXES).map(otherIndexWarning),
  };
}
