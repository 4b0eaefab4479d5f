import { refusal } from '../link.ts';
import { quote } from '../query.ts';
import { isLanguage, refuseInterpreter } from './interpreters.ts';
import { readInvocation, words } from './options.ts';
import type { OptionRules } from './options.ts';
import { otherIndexWarning } from './provenance.ts';
import type { Package, Provenance } from './provenance.ts';

const RULES: OptionRules = {
  launcher: 'jbang',
  switches: words('--quiet --verbose --fresh -o --offline --enable-preview'),
  valued: words('-j --java -D --deps --repos'),
  inlineCode: /^(?:-[ciR]|--(?:code|interactive|jsh|java-options|runtime-option|javaagent))$/,
};

const OTHER_COMMANDS = words(`build edit init alias template catalog trust cache completion jdk
  version wrapper info app export config deps run`);

function packageOf(reference: string): Package | undefined {
  const [, name, version = ''] = /^([\w.-]+:[\w.-]+):([\w.-]+)/.exec(reference) ?? [];
  if (!name) return undefined;
  return { ecosystem: 'Maven', name, ...(/^\d/.test(version) && { version }) };
}

export function inspectJbang(args: string[]): Provenance {
  const first = readInvocation(args, RULES);
  const { program, values } =
    first.program === 'run'
      ? readInvocation(args.toSpliced(first.optionWords.length, 1), RULES)
      : first;
  // `@file` reads further options from that file.
  if (OTHER_COMMANDS.includes(program) || /^@|\s/.test(program)) {
    throw refusal(`In a link, jbang may only run a server, not ${quote(program)}.`);
  }
  const artifact = packageOf(program)?.name.split(':')[1] ?? program.split('@')[0] ?? '';
  if (isLanguage(artifact.replace(/-(?:all|standalone|complete)$/, ''))) {
    refuseInterpreter(program, 'jbang');
  }
  const specs = [program, ...values('--deps').flatMap((list) => list.split(','))];
  return {
    source: specs
      .map((spec) => (packageOf(spec) ? `the Maven package ${spec}` : spec))
      .join(' and '),
    packages: specs.map(packageOf),
    warnings: values('--repos').map(otherIndexWarning),
  };
}
