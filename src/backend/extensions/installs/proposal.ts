// Parts a link into what a task may hold and what it may not.
import type { EntryOutline, WantedSecret } from '../../../contracts/install.ts';
import { AppError } from '../../base/errors.ts';
import type { Entry } from '../config/entries.ts';
import { headerVariable } from '../config/spec.ts';
import { refusal } from '../links/link.ts';
import type { ExtensionLink } from '../links/link.ts';
import { maskText, outlineOf, referenceIn, splitHeader } from '../links/outline.ts';

/** What authors write where the person's own key goes. Nothing else is safe to show. */
const PLACEHOLDER =
  /^(?:|<[a-z_ -]+>|\$?\{{1,2}[a-z_ -]+\}{1,2}|\[[a-z_ -]+\]|\$[a-z_]+|your[a-z_ -]+|[a-z_ -]+[_ -]here)$/i;

export interface Proposal {
  entry: EntryOutline;
  secrets: Omit<WantedSecret, 'isSaved'>[];
  /** The headers' values that the link brought, by variable. */
  values: Map<string, string>;
}

export function proposalOf(link: ExtensionLink): Proposal {
  const { name, description, timeout, server } = link;
  const variables = link.variables.map((variable) => variable.name);
  const secrets: Proposal['secrets'] = link.variables.map((each) => ({
    name: each.name,
    hint: maskText(each.hint),
    isInLink: false,
  }));
  const values = new Map<string, string>();
  const headers = ('uri' in server ? server.headers : []).map(({ name: header, value }) => {
    const { scheme, rest } = splitHeader(value);
    if (variables.includes(referenceIn(rest) ?? '')) return { name: header, template: value };
    const variable = headerVariable(header);
    if (variables.includes(variable)) {
      throw refusal(`The link's variable ${variable} clashes with its header ${header}.`);
    }
    const isInLink = !PLACEHOLDER.test(rest);
    if (isInLink) values.set(variable, rest);
    secrets.push({ name: variable, header, hint: isInLink ? '' : rest, isInLink });
    return { name: header, template: `${scheme}\${${variable}}` };
  });
  const target = 'uri' in server ? { uri: server.uri } : { command: server.command };
  const entry = { name, description, timeout, ...target, headers, variables, otherFields: [] };
  return { entry, secrets, values };
}

/** What the task shows of the entry that has this name now. Throws if a link may not replace it. */
export function replacedBy(old: Entry | undefined): EntryOutline | null {
  if (!old) return null;
  const { name, spec, problem } = old;
  if (spec && spec.type !== 'builtin') return outlineOf(old, spec);
  const message = spec
    ? `${name} is built in, and a link cannot replace it.`
    : `There is already an extension named ${name}. ${problem} Correct or remove it first.`;
  throw new AppError('CONFLICT', message);
}
