import type { Actor } from '../../../contracts/identity.ts';
import type { SharedLink } from '../../../contracts/link.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import type { Config } from '../../config/config.ts';
import { requireChatting } from '../../identity/access.ts';
import { readEntries } from '../config/entries.ts';
import type { Entry } from '../config/entries.ts';
import { writeExtensionLink } from './extension-link.ts';
import type { LinkedServer } from './link.ts';
import { MASK, outlineOf, referenceIn, splitHeader } from './outline.ts';
import { inspect } from './policy.ts';
import { parseLink } from './parse.ts';

function refusalOf(link: string): string | undefined {
  try {
    const parsed = parseLink(link);
    if (parsed.kind === 'extension') inspect(parsed);
    return undefined;
  } catch (error) {
    return `Whoever opens this link will have it refused. ${messageOf(error)}`;
  }
}

export function linkOf(entry: Entry): SharedLink {
  const { spec } = entry;
  if (!spec) throw new AppError('CONFLICT', `${entry.name}: ${entry.problem}`);
  if (spec.type === 'builtin') {
    throw new AppError('CONFLICT', `${entry.name} is built in, so everyone has it already.`);
  }
  const { command, uri = '', headers, variables, otherFields, ...about } = outlineOf(entry, spec);
  const hide = (text: string): string => redact(text).replaceAll('[redacted]', MASK);
  const server: LinkedServer = command
    ? { command: command.map(hide) }
    : {
        uri: hide(uri),
        headers: headers.map(({ name, template }) => {
          const { scheme, rest } = splitHeader(template);
          const isVariable = variables.includes(referenceIn(rest) ?? '');
          return { name, value: isVariable ? template : scheme + MASK };
        }),
      };
  const link = writeExtensionLink({
    kind: 'extension',
    ...about,
    timeout: Math.ceil(about.timeout),
    notes: '',
    variables: variables.map((name) => ({ name, hint: '' })),
    server,
  });
  const target = 'uri' in server ? server.uri : server.command.join(' ');
  const notes = [
    target.includes(MASK) &&
      `${MASK} stands for what looked like a secret. It has to be edited in.`,
    otherFields.length > 0 && `A link cannot carry ${otherFields.join(', ')}.`,
    refusalOf(link),
  ];
  return { link, notes: notes.filter((note) => typeof note === 'string') };
}

export function shareExtension(config: Config, actor: Actor, key: string): SharedLink {
  requireChatting(actor);
  const entry = readEntries(config).find((candidate) => candidate.key === key);
  if (!entry) throw new AppError('NOT_FOUND', `There is no extension with the key ${key}.`);
  return linkOf(entry);
}
