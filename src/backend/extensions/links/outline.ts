// An entry of the config without its secrets, to show in a task or to share as a link.
import type { EntryOutline } from '../../../contracts/install.ts';
import { variableNames } from '../config/draft.ts';
import type { Entry } from '../config/entries.ts';
import { isRemote } from '../config/spec.ts';
import type { RemoteSpec, StdioSpec } from '../config/spec.ts';
import { VARIABLE_REFERENCE } from '../config/variables.ts';

/** What stands where a secret was. */
export const MASK = 'YOUR_SECRET';

const SECRET_NAME =
  /(?:key|token|secret|pass(?:word|wd|phrase)?|pwd|auth(?:orization)?|credentials?|cookie|sig(?:nature)?|(?:\b|_)pat)$/i;
const SCHEME = /^(?:(?:Bearer|Basic|Token|Bot|Api-?Key) +)?/i;
const REFERENCE = new RegExp(`^(?:${VARIABLE_REFERENCE.source})$`);
/** Keys that tell their own kind, and long random text such as some services put in a path. */
const KEY_LIKE =
  /\b(?:(?:[sprx]k|gh[opsur]|github_pat|glpat|xox[a-z]|ntn|hf)[-_](?=[\w-]*\d)[\w-]{16,}|eyJ[\w-]+\.[\w-]+\.[\w-]+|AKIA[A-Z\d]{16}|(?<!sha256:|@)(?=[a-zA-Z]*\d)[a-zA-Z\d]{32,})/g;
/** `name=value`, `name: value` and `"name": "value"`. */
const PAIR = /(?<![\w.-])([\w.-]+)("? *[=:] *"?(?:(?:Bearer|Basic|Token) +)?)(?=([^\s&;,"#]+))/gi;

/** Splits `Bearer abc` into what may be shown and what may not. */
export function splitHeader(value: string): { scheme: string; rest: string } {
  const scheme = SCHEME.exec(value)?.[0] ?? '';
  return { scheme, rest: value.slice(scheme.length) };
}

/** The variable, if the text is nothing but `$NAME` or `${NAME}`. */
export function referenceIn(text: string): string | undefined {
  const [, bare, braced] = REFERENCE.exec(text) ?? [];
  return bare ?? braced;
}

function maskPairs(text: string): string {
  const secrets = [...text.matchAll(PAIR)].filter(
    ([, name = '', , value = '']) => SECRET_NAME.test(name) && !referenceIn(value),
  );
  return secrets.reduceRight((masked, { 0: lead, 3: value = '', index }) => {
    const start = index + lead.length;
    return masked.slice(0, start) + MASK + masked.slice(start + value.length);
  }, text);
}

export function maskText(text: string): string {
  return maskPairs(text)
    .replaceAll(/(:\/\/[^\s/:@]*:)[^\s/]+@/g, `$1${MASK}@`)
    .replaceAll(KEY_LIKE, MASK);
}

function maskCommand({ cmd, args }: StdioSpec): string[] {
  const masked = args.map((arg, index) => {
    const flag = args[index - 1] ?? '';
    const isSecret =
      /^--?[\w-]+$/.test(flag) && SECRET_NAME.test(flag) && !flag.startsWith('--no-');
    return isSecret && !arg.startsWith('-') ? MASK : maskText(arg);
  });
  return [cmd, ...masked];
}

function maskHeaders({ headers }: RemoteSpec): EntryOutline['headers'] {
  return Object.entries(headers).map(([name, value]) => {
    const { scheme, rest } = splitHeader(value);
    return { name, template: referenceIn(rest) ? value : scheme + MASK };
  });
}

/** Values of variables and headers are left out, and so is what looks like a key elsewhere. */
export function outlineOf(entry: Entry, spec: StdioSpec | RemoteSpec): EntryOutline {
  const others = {
    available_tools: entry.availableTools.length > 0,
    ...(isRemote(spec)
      ? { socket: spec.socket, client_id: spec.clientId, scopes: spec.scopes }
      : { cwd: spec.cwd }),
  };
  return {
    name: entry.name,
    description: entry.description,
    timeout: spec.timeout,
    ...(isRemote(spec) ? { uri: maskText(spec.uri) } : { command: maskCommand(spec) }),
    headers: isRemote(spec) ? maskHeaders(spec) : [],
    variables: variableNames(spec),
    otherFields: Object.entries(others).flatMap(([field, value]) => (value ? [field] : [])),
  };
}
