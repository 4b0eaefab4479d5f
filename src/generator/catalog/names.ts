// Names that OpenAI, Anthropic and Google all accept.
import { createHash } from 'node:crypto';
import { wordsOf } from '../../runtime/text.ts';
import { CONTROLS } from '../../runtime/tools/input.ts';
import { CALL_READ, CALL_WRITE, DESCRIBE, SEARCH } from '../../runtime/tools/listing.ts';
import type { Parameter } from '../../runtime/types.ts';
import type { Draft } from '../description.ts';

export const TOOL_NAME = /^[a-zA-Z_][\w-]{0,63}$/;
export const RESERVED_TOOLS = [SEARCH, DESCRIBE, CALL_READ, CALL_WRITE];
const ARGUMENT_NAME = /^[\w.-]{1,64}$/;
const LONGEST = 64;
const VERBS = new Map([
  ['POST', 'create'],
  ['PUT', 'replace'],
  ['PATCH', 'update'],
  ['HEAD', 'check'],
]);
const SIGNS: Record<string, string> = {
  '<': '_lt',
  '>': '_gt',
  '<=': '_lte',
  '>=': '_gte',
  '!=': '_not',
};

const hashOf = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 6);

/** Accents go, and so do words in other scripts. */
export function asciiWords(text: string): string[] {
  return wordsOf(text.normalize('NFKD').replace(/\p{M}/gu, '')).filter((word) =>
    /^[a-z\d]+$/.test(word),
  );
}

/** A long name loses words from its middle, since either end may be what tells it from others. */
function fit(name: string): string {
  const words = name.slice(0, 1000).split('_');
  while (words.length > 2 && words.join('_').length > LONGEST) words.splice(words.length / 2, 1);
  const short = words.join('_');
  return short.length <= LONGEST ? short : `${short.slice(0, LONGEST - 7)}_${hashOf(name)}`;
}

function singular(word: string): string {
  return word
    .replace(/ies$/, 'y')
    .replace(/(ss|sh|ch|x|tus)es$/, '$1')
    .replace(/([^sui])s$/, '$1');
}

/** The segments of a path that name things. */
export function nounsOf(path: string): string[] {
  return path
    .replace(/\{[^}]*\}|\.json\b/g, '')
    .split('/')
    .map((segment) => asciiWords(segment).join('_'))
    .filter((segment) => segment && !/^(api|rest|v?\d[\d_]*((alpha|beta)\d*)?)$/.test(segment));
}

/** `GET /users/{id}/posts` is `list_user_posts`, and `POST /users` is `create_user`. */
function verbNoun({ method, path }: Draft): string {
  const nouns = nounsOf(path);
  const last = nouns.pop() ?? 'root';
  const isList = method === 'GET' && !/\}(\.\w+)?\/?$/.test(path) && singular(last) !== last;
  const isOne = /\}(\.\w+)?\/?$/.test(path) || method === 'POST';
  const verb = isList ? 'list' : (VERBS.get(method) ?? method.toLowerCase());
  return [verb, ...nouns.map(singular), isOne ? singular(last) : last].join('_');
}

function ownName({ sourceId = '' }: Draft): string | undefined {
  const name = asciiWords(sourceId).join('_');
  const isMachineMade = /^[\da-f_]{20,}$/.test(name) || !/[a-z]/.test(name);
  if (isMachineMade || /^(get|put|post|patch|delete)$/.test(name)) return undefined;
  return /^\d/.test(name) ? `op_${name}` : name;
}

/** A name for each draft. Where several want one name, each takes the first that is its alone. */
export function nameOperations(drafts: Draft[]): string[] {
  const choices = drafts.map((draft) => {
    const first = ownName(draft) ?? verbNoun(draft);
    const last = asciiWords(/\{([^}]*)\}[^{]*$/.exec(draft.path)?.[1] ?? '').join('_');
    const route = `${draft.method} ${draft.path} ${draft.sourceId ?? ''}`;
    const byPath = verbNoun(draft);
    return [first, byPath, last ? `${byPath}_by_${last}` : byPath, `${first}_${hashOf(route)}`].map(
      fit,
    );
  });
  const taken = new Set<string>(RESERVED_TOOLS);
  const names: (string | undefined)[] = drafts.map(() => undefined);
  for (let round = 0; round < 4; round++) {
    const open = [...names.keys()].filter((at) => names[at] === undefined);
    for (const [name = '', [at, ...others]] of Map.groupBy(
      open,
      (each) => choices[each]?.[round],
    )) {
      if (at === undefined || others.length > 0 || taken.has(name)) continue;
      names[at] = name;
      taken.add(name);
    }
  }
  return names.map((name, at) => name ?? claim(choices[at]?.[0] ?? '', taken));
}

/** The name, or the first numbered form of it that is free. */
export function claim(name: string, taken: Set<string>, separator = '_'): string {
  let free = name;
  for (let count = 2; taken.has(free); count++)
    free = `${name.slice(0, LONGEST - 6)}${separator}${count}`;
  taken.add(free);
  return free;
}

export function titleOf(name: string): string {
  const text = wordsOf(name).join(' ');
  return text.charAt(0).toUpperCase() + text.slice(1) || name;
}

/** Gives an alias to each parameter whose name is refused, or is another argument's. */
export function withAliases(parameters: Parameter[], hasBody: boolean): Parameter[] {
  const taken = new Set([...Object.keys(CONTROLS), '__proto__', ...(hasBody ? ['body'] : [])]);
  const keepers = parameters.filter(
    ({ name }) => ARGUMENT_NAME.test(name) && !taken.has(name) && taken.add(name),
  );
  return parameters.map((parameter) => {
    if (keepers.includes(parameter)) return parameter;
    const { name, in: place, ...rest } = parameter;
    const plain = name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[<>]=?|!=/g, (sign) => SIGNS[sign] ?? '')
      .replace(/[^\w.-]+/g, '_')
      .replace(/^_+|_+$/g, '')
      .slice(0, LONGEST - 10);
    const alias = claim(!plain || taken.has(plain) ? `${plain || 'value'}_${place}` : plain, taken);
    return { name, in: place, alias, ...rest };
  });
}
