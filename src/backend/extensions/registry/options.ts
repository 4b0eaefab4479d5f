// Turns a registry's packages and remotes into install links.
import type { RegistryOption } from '../../../contracts/link.ts';
import { DEFAULT_TIMEOUT_SECONDS } from '../config/spec.ts';
import { writeExtensionLink } from '../links/extension-link.ts';
import type { ExtensionLink, LinkedServer } from '../links/link.ts';
import { parseLink } from '../links/parse.ts';
import { inspect } from '../links/policy.ts';
import { splitAt } from '../links/query.ts';
import type { Argument, Input, Named, Package, Remote } from './server-json.ts';

type About = Pick<ExtensionLink, 'name' | 'description'>;

const PLACE = /\{([\w.-]+)\}/g;

/** Gathers what the person has to give: plain values before the link opens, secrets after. */
class OptionBuilder {
  readonly #blanks = new Map<string, string>();
  readonly #variables = new Map<string, string>();

  askForSecret(name: string, { description, value, default: usual }: Input): string {
    const suggested = value ?? usual;
    const hint = [description, suggested && `Usually: ${suggested}`].filter(Boolean).join(' ');
    const variable = name.replaceAll(/\W/g, '_');
    this.#variables.set(variable, hint);
    return variable;
  }

  /** Fills each `{name}` that has a value. `secret` says what stands for one that is secret. */
  fill(
    template: string,
    variables: Record<string, Input> | null | undefined,
    secret: (name: string, input: Input) => string,
  ): string {
    return template.replaceAll(PLACE, (whole, name: string) => {
      const input = variables && Object.hasOwn(variables, name) ? variables[name] : undefined;
      if (!input) return whole;
      if (input.isSecret) return secret(name, input);
      return input.value ?? input.default ?? this.blank(name, input);
    });
  }

  blank(name: string, { description }: Input): string {
    const plain = name.replace(/^-+/, '').replaceAll(/[^\w.-]/g, '_');
    this.#blanks.set(plain, description ?? '');
    return `{${plain}}`;
  }

  /** Throws the cause if the link would be refused. */
  finish(label: string, about: About, server: LinkedServer): RegistryOption {
    const variables = [...this.#variables].map(([name, hint]) => ({ name, hint }));
    const timeout = DEFAULT_TIMEOUT_SECONDS;
    const link: ExtensionLink = {
      kind: 'extension',
      ...about,
      timeout,
      notes: '',
      variables,
      server,
    };
    const written = writeExtensionLink(link);
    parseLink(written);
    inspect(link);
    const blanks = [...this.#blanks].map(([name, hint]) => ({ name, hint }));
    return { label, link: written, blanks };
  }
}

function secretInCommand(): never {
  throw new Error('It wants a secret on its command line, where it would be stored as plain text.');
}

function wordsOf(argument: Argument, option: OptionBuilder): string[] {
  const { type, name, valueHint, isRequired, isSecret, variables } = argument;
  const flag = type === 'named' && name ? [name] : [];
  const given = argument.value ?? (isRequired ? argument.default : undefined);
  if (given) return [...flag, option.fill(given, variables, secretInCommand)];
  if (!isRequired) return [];
  if (isSecret) secretInCommand();
  return [...flag, option.blank(valueHint ?? name ?? 'argument', argument)];
}

/** `-e TOKEN={token}` becomes `-e TOKEN`, with the value in the environment. */
function dockerWordsOf(argument: Argument, option: OptionBuilder): string[] {
  const [secret] = Object.values(argument.variables ?? {}).filter(({ isSecret }) => isSecret);
  if (secret && (argument.name === '-e' || argument.name === '--env')) {
    return ['-e', option.askForSecret(splitAt('=', argument.value ?? '')[0], secret)];
  }
  const isOurs = ['run', '-i', '--rm'].includes(argument.name ?? argument.value ?? '');
  return isOurs ? [] : wordsOf(argument, option);
}

function isWanted({ isRequired, isSecret, value }: Named): boolean {
  return Boolean(isRequired || isSecret || value);
}

export function packageOption(about: About, listed: Package): RegistryOption {
  const { registryType, identifier, version, transport, runtimeArguments } = listed;
  if (transport.type !== 'stdio') throw new Error('It has to be started by hand, as a web server.');
  const option = new OptionBuilder();
  const variables = listed.environmentVariables
    .filter(isWanted)
    .map((variable) => option.askForSecret(variable.name, variable));
  const spec = version ? `${identifier}@${version}` : identifier;
  const finish = (label: string, launch: string[]): RegistryOption => {
    const own = listed.packageArguments.flatMap((argument) => wordsOf(argument, option));
    return option.finish(label, about, { command: [...launch, ...own] });
  };
  const runtime = (read = wordsOf): string[] =>
    runtimeArguments.flatMap((argument) => read(argument, option));
  switch (registryType) {
    case 'npm':
      return finish('npm', ['npx', '-y', ...runtime().filter((word) => word !== '-y'), spec]);
    case 'pypi':
      return finish('PyPI', ['uvx', ...runtime(), spec]);
    case 'oci': {
      const passed = variables.flatMap((name) => ['-e', name]);
      const isTagged = /[:@][^/]*$/.test(identifier);
      const image = isTagged || !version ? identifier : `${identifier}:${version}`;
      const flags = ['-i', '--rm', ...runtime(dockerWordsOf), ...passed];
      return finish('Docker', ['docker', 'run', ...flags, image]);
    }
    default:
      throw new Error(`It comes as a ${registryType} package, which a link cannot install.`);
  }
}

export function remoteOption(about: About, remote: Remote): RegistryOption {
  const option = new OptionBuilder();
  const secret = (name: string, input: Input): string =>
    `\${${option.askForSecret(name.toUpperCase(), input)}}`;
  const uri = option.fill(remote.url, remote.variables, secret);
  const headers = remote.headers.filter(isWanted).map((header) => {
    const { name, value, variables, ...input } = header;
    if (!value) return { name, value: secret(name, input) };
    // Publishers often use a `{name}` without declaring it.
    const undeclared = [...value.matchAll(PLACE)].map(([, place]) => [
      place,
      { ...input, isSecret: true },
    ]);
    return {
      name,
      value: option.fill(value, { ...Object.fromEntries(undeclared), ...variables }, secret),
    };
  });
  return option.finish('Remote', about, { uri, headers });
}
