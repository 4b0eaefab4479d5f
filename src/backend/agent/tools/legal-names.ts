import { createHash } from 'node:crypto';

const MAX_LENGTH = 64;

export interface NameRule {
  legal: RegExp;
  repair(name: string): string;
}

/** What OpenAI, Anthropic and Google all accept. */
export const TOOL_NAME: NameRule = {
  legal: /^[a-zA-Z_][\w-]{0,63}$/,
  repair: (name) => name.replaceAll(/[^\w-]/g, '_').replace(/^(?![a-zA-Z_])/, '_'),
};

/** Anthropic's rule, the strictest. */
export const PROPERTY_NAME: NameRule = {
  legal: /^[\w.-]{1,64}$/,
  repair: (name) => name.replaceAll(/[^\w.-]+/g, '_').replaceAll(/^_+|_+$/g, ''),
};

/** A legal form that is not `taken`. The same name always gets the same form. */
export function legalName(
  name: string,
  rule: NameRule,
  taken: { has(name: string): boolean },
): string {
  let candidate = rule.legal.test(name) ? name : rule.repair(name);
  for (let round = 0; !rule.legal.test(candidate) || taken.has(candidate); round++) {
    const hash = createHash('sha256').update(`${round}:${name}`).digest('hex').slice(0, 6);
    candidate = `${rule.repair(name).slice(0, MAX_LENGTH - hash.length - 1)}_${hash}`;
  }
  return candidate;
}

/** A legal form for each name, no two alike. A name that is legal and free stays as it is. */
export function legalNames(
  names: Iterable<string>,
  rule: NameRule,
  reserved: readonly string[] = [],
): Map<string, string> {
  const forms = new Map<string, string>();
  const taken = new Set(reserved);
  const isLegal = (name: string): number => Number(rule.legal.test(name));
  for (const name of [...new Set(names)].sort((a, b) => isLegal(b) - isLegal(a))) {
    const form = legalName(name, rule, taken);
    taken.add(form);
    forms.set(name, form);
  }
  return forms;
}
