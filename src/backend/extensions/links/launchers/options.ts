import { refusal } from '../link.ts';
import { quote, splitAt } from '../query.ts';

/** The options that a link may give a launcher. Any other might run code, so it is refused. */
export interface OptionRules {
  launcher: string;
  switches: string[];
  valued: string[];
  /** Those that are known to run code, for a clearer message. */
  inlineCode: RegExp;
}

export interface Invocation {
  /** The values of the options with any of these names. */
  values(...names: string[]): string[];
  /** The first word that is no option. What follows it belongs to the server. */
  program: string;
  /** The words before it. */
  optionWords: string[];
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

function refuseOption({ launcher, inlineCode }: OptionRules, name: string, typed = name): never {
  if (inlineCode.test(name)) {
    const option = typed === name ? name : `${name} (in ${typed})`;
    throw refusal(`The option ${option} of ${launcher} can run inline code, which a link may not.`);
  }
  throw refusal(`A link may not give ${launcher} the option ${quote(typed)}.`);
}

/** Splits `-yq` and `-p3.12` as launchers do. */
function spelledOut(word: string, rules: OptionRules): { name: string; value?: string } {
  if (word.startsWith('--')) {
    const [name, value] = splitAt('=', word);
    return word.includes('=') ? { name, value } : { name };
  }
  for (let at = 1; at < word.length; at++) {
    const name = `-${word.charAt(at)}`;
    const rest = word.slice(at + 1);
    if (rules.valued.includes(name))
      return rest ? { name, value: rest.replace(/^=/, '') } : { name };
    if (rules.switches.includes(name)) continue;

    refuseOption(rules, name, splitAt('=', word)[0]);
  }
  return { name: word.slice(0, 2) };
}

export function readInvocation(args: string[], rules: OptionRules): Invocation {
  const options: { name: string; value: string }[] = [];
  const rest = [...args];
  while (rest[0]?.startsWith('-')) {
    const word = rest.shift() ?? '';
    if (word === '--') break;
    const { name, value: attached } = spelledOut(word, rules);
    if (rules.valued.includes(name)) {
      const value = attached ?? rest.shift();
      // A launcher may take such a value for the next option.
      if (!value || value.startsWith('-')) {
        throw refusal(
          `The option ${name} of ${rules.launcher} has no value${value ? ` before ${quote(value)}` : ''}.`,
        );
      }
      options.push({ name, value });
    } else if (!rules.switches.includes(name)) {
      refuseOption(rules, name);
    } else if (attached !== undefined && attached !== 'true' && attached !== 'false') {
      // npm would run such a value as the command.
      refuseOption(rules, word);
    }
  }
  const [program] = rest;
  if (!program || program.startsWith('-')) {
    throw refusal(`The link names no server for ${rules.launcher} to run.`);
  }
  return {
    program,
    optionWords: args.slice(0, -rest.length),
    values: (...names) =>
      options.filter(({ name }) => names.includes(name)).map(({ value }) => value),
  };
}
