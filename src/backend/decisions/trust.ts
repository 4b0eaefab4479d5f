// Which calls a rule can be earned for. The same limits bind an earned rule each time it is used.
import type { JsonObject } from '../../contracts/common.ts';
import type { ToolAnnotations } from '../../contracts/tool.ts';
import { argumentText } from './rule-patterns.ts';

export interface Call {
  toolId: string;
  annotations: ToolAnnotations;
  cwd: string;
  input: JsonObject;
}

/** `prose` and `detail` may vary between like calls. A `choice` makes another kind of call. */
export type ArgumentRole = 'command' | 'path' | 'prose' | 'detail' | 'choice';

const SHELL = 'shell';
const MAX_ARGUMENT = 2000;
const ROLES: [RegExp, ArgumentRole][] = [
  [/^(command|cmd|script|code|sql|args)$/, 'command'],
  [/^(.* )?(path|file|filename|source|destination|dir|directory|folder)$/, 'path'],
  [/^(text|body|content|message|comment|description|title|summary|notes?|search|q)$/, 'prose'],
  [/\b(amount|price|cost|total|quantity|replicas|percent|budget)\b/, 'choice'],
  [/\bid$/, 'detail'],
];
const PRODUCTION = /\b(prod|production|live)\b/;
const DRASTIC =
  /\b(delete|remove|rm|drop|destroy|purge|erase|wipe|clear|kill|terminate|revoke|reset|truncate|overwrite|force|cancel|deploy|publish|release|merge|install|uninstall|upgrade|extensions?|pay|charge|refund|transfer|exec|execute|eval|approve)\b/;
const SENSITIVE =
  /(^|[/\\])(\.[^/\\]|~)|secret|credential|password|token|id_(rsa|ed25519)|\.(env|pem|key|p12|pfx)\b/i;
/** Commands that inspect, build or test. */
const HARMLESS =
  /^(git (status|diff|log|show|blame)|(npm|pnpm|yarn|bun) (test|run (test|lint|build|check|typecheck))|cargo (test|check|build|clippy)|go (test|build|vet)|pytest|ls|pwd|wc)(?= |$)/;
const HARMLESS_WORD =
  /^(--|-[alnsvqwh\d]+|--(stat|oneline|short|cached|staged|name-only|porcelain|verbose|quiet)|\.|\.\/\.\.\.|(\.\/)?\w[\w./-]*)$/;

/** `deleteIssue` and `delete_issue` both give "delete issue". */
function wordsOf(name: string): string {
  return name
    .replaceAll(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replaceAll(/[^\p{L}\p{N}]+/gu, ' ')
    .toLowerCase();
}

export function roleOf({ annotations }: Call, name: string, value: unknown): ArgumentRole {
  const words = wordsOf(name);
  // To a tool that writes, a query may be SQL.
  if (words === 'query') return annotations.readOnlyHint ? 'prose' : 'command';
  const role = ROLES.find(([names]) => names.test(words))?.[1];
  if (role === 'command') return role;
  if (typeof value === 'number') return role === 'choice' ? role : 'detail';
  return (typeof value === 'string' && role) || 'choice';
}

/** The start of a command that only inspects, builds or tests, such as `git diff`. */
function harmlessStart(command: string): string | undefined {
  const start = HARMLESS.exec(command)?.[0];
  const rest = command.slice(start?.length).split(' ').filter(Boolean);
  const isPlain = (word: string): boolean =>
    HARMLESS_WORD.test(word) && (word === './...' || !SENSITIVE.test(word));
  return rest.every(isPlain) ? start : undefined;
}

function isRisky(call: Call, name: string, value: unknown): boolean {
  const role = roleOf(call, name, value);
  if (role === 'prose') return false;
  const text = argumentText(value);
  if (text.length > MAX_ARGUMENT || PRODUCTION.test(wordsOf(text))) return true;
  if (role === 'command') return call.toolId !== SHELL;
  if (role === 'path') return SENSITIVE.test(insideFolder(call.cwd, text));
  const said = wordsOf(value === true ? name : text);
  return PRODUCTION.test(said) || (!call.annotations.readOnlyHint && DRASTIC.test(said));
}

/** A path without the chat's folder, if it starts with that. */
export function insideFolder(cwd: string, path: string): string {
  return path.startsWith(cwd) && /[/\\]/.test(path.charAt(cwd.length))
    ? path.slice(cwd.length + 1)
    : path;
}

/**
 * What a call shares with others of its kind: its tool, and for the shell its command. Nothing for
 * a call that is beyond trust: production, an install, a secret, or whatever may destroy.
 */
export function trustedKindOf(call: Call): string | undefined {
  const { toolId, annotations, cwd, input } = call;
  if (PRODUCTION.test(wordsOf(`${toolId} ${cwd}`))) return undefined;
  if (Object.entries(input).some(([name, value]) => isRisky(call, name, value))) return undefined;
  if (toolId === SHELL) {
    const start = typeof input.command === 'string' ? harmlessStart(input.command) : undefined;
    return start && `${SHELL} ${start}`;
  }
  if (annotations.readOnlyHint) return toolId;
  return annotations.destructiveHint || DRASTIC.test(wordsOf(toolId)) ? undefined : toolId;
}
