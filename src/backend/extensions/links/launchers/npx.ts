import { refusal } from '../link.ts';
import { quote } from '../query.ts';
import { checkPackageName, checkProgram } from './interpreters.ts';
import { readInvocation, words } from './options.ts';
import type { OptionRules } from './options.ts';
import { otherIndexWarning } from './provenance.ts';
import type { Package, Provenance } from './provenance.ts';

const RULES: OptionRules = {
  launcher: 'npx',
  switches: words(`-y --yes --no-install -q --quiet -s --silent --verbose --offline
    --prefer-offline --prefer-online --ignore-scripts --ignore-existing --legacy-peer-deps`),
  valued: words('-p --package --registry --loglevel'),
  inlineCode: /^-+(?:c|call?|(?:script-)?shell|node-(?:options|arg)|n)$/,
};

const NAMED = /^((?:@[\w.~-]+\/)?\w[\w.~-]*)(?:@([^:/\\]*))?$/;
const ALIAS = /^(?:(?:@[^/]+\/)?[^@]+@)?npm:/i;

/** Nothing for a git address, a tarball or a folder. */
function packageOf(spec: string): Package | undefined {
  const [, name, range = ''] = NAMED.exec(spec.replace(ALIAS, '')) ?? [];
  if (!name || /\.(?:tgz|tar|tar\.gz)$/.test(spec)) return undefined;
  const version = /^[=v]?(\d+\.\d+\.\d+(?:[-+][\w.+-]+)?)$/.exec(range)?.[1];
  return { ecosystem: 'npm', name, ...(version && { version }) };
}

function checkSpec(spec: string): void {
  const name = packageOf(spec)?.name;
  if (/[\s;|&$`()'"]/.test(spec)) {
    throw refusal(`${quote(spec)} behind npx is inline code, not the name of a package.`);
  }
  // npx also runs a program by its path.
  if (!name && /^(?:[./\\~]|[a-z]:|file:)/i.test(spec)) checkProgram(spec, 'npx');
  if (name && !name.startsWith('@')) checkPackageName(name, 'npx');
}

export function inspectNpx(args: string[]): Provenance {
  const { program, values, optionWords } = readInvocation(args, RULES);
  // npx and npm disagree on what `-yq` is, and on whether the next word is its value.
  const cluster = optionWords.find((word) => /^-[^-][^=]/.test(word));
  if (cluster) throw refusal(`A link must give npx its options one by one, not ${quote(cluster)}.`);
  const listed = values('-p', '--package');
  // With --package, the first word is a command that a shell runs.
  if (listed.length > 0) checkProgram(program, 'npx');
  const specs = listed.length > 0 ? listed : [program];
  specs.forEach(checkSpec);
  return {
    source: specs.map((spec) => (packageOf(spec) ? `the npm package ${spec}` : spec)).join(' and '),
    packages: specs.map(packageOf),
    warnings: values('--registry').map(otherIndexWarning),
  };
}
