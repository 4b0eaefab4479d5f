// What a request wants done, and what an operation does, in the same few terms.
import { wordsOf } from '../text.ts';
import type { Operation } from '../types.ts';
import { stem } from './words.ts';

/** `act` is any other write, such as a merge or a reboot. */
export type Intent = 'read' | 'create' | 'update' | 'delete' | 'act';

/** A `plain` verb says no more than its intent. The `other` ones are also worth searching for. */
const VERBS: Record<Intent, { plain: string; other: string }> = {
  read: {
    plain: 'get list show fetch retrieve read view see display browse grab return look',
    other: 'find search check download count describe lookup export',
  },
  create: {
    plain: 'create add new make put',
    other:
      'open start register post write leave file raise submit insert upload take give launch generate book schedule record log place issue draft buy save store',
  },
  update: {
    plain: 'update change edit modify set patch',
    other:
      'rename fix correct adjust replace mark close reopen bump increase decrease lower extend switch',
  },
  delete: {
    plain: 'delete remove erase destroy drop wipe',
    other: 'cancel stop revoke discard clear purge flush',
  },
  act: {
    plain: '',
    other: `send tell ask invite bring share move copy duplicate merge run trigger enable disable
      restore approve reject assign attach restart pause resume pay archive transfer publish`,
  },
};
const QUESTION =
  /^(what|which|who|whose|when|where|why|how|is|are|was|were|do|does|did|has|have|am|any)$/;

/** What follows a verb that we do not know, as in "void this invoice". */
const OBJECT = /^(a|an|the|this|that|these|those|my|our|his|her|their|it|them|someone)$/;

/** How well an operation (inner) serves a request (outer). What is left out serves it badly. */
const FIT: Record<Intent, Partial<Record<Intent, number>>> = {
  read: { read: 1 },
  create: { create: 1, act: 0.85, update: 0.7 },
  update: { update: 1, act: 0.85, create: 0.65 },
  delete: { delete: 1, act: 0.8, update: 0.6 },
  act: { act: 1, create: 0.95, update: 0.9, delete: 0.65 },
};
const BAD_FIT = 0.5;
/** With no verb that we know, a request may be keywords, or begin with a verb of the API's own. */
const UNSURE_FIT: Record<Intent, number> = {
  read: 0.95,
  create: 1,
  act: 1,
  update: 0.9,
  delete: 0.8,
};

const ENTRIES = Object.entries(VERBS) as [Intent, (typeof VERBS)[Intent]][];
const INTENTS = new Map(
  ENTRIES.flatMap(([intent, { plain, other }]) =>
    wordsOf(`${plain} ${other}`).map((verb) => [verb, intent] as const),
  ),
);
const PLAIN = new Map(
  ENTRIES.flatMap(([intent, { plain }]) =>
    wordsOf(plain).map((verb) => [stem(verb), intent] as const),
  ),
);

export const isPlainVerb = (term: string): boolean => PLAIN.has(term);

export function intentOfRequest(request: string): Intent | undefined {
  const words = wordsOf(request);
  if (QUESTION.test(words[0] ?? '')) return 'read';
  // Past the start, a word such as "file" or "run" is more often a noun.
  const verb = words.find((word, at) => INTENTS.has(word) && (at === 0 || isPlainVerb(stem(word))));
  return INTENTS.get(verb ?? '') ?? (OBJECT.test(words[1] ?? '') ? 'act' : undefined);
}

export function intentOfOperation({ access, method, path, title, id }: Operation): Intent {
  if (access !== 'write') return access;
  const said = [...wordsOf(title).slice(0, 1), ...wordsOf(id)]
    .filter((word) => word !== method.toLowerCase())
    .map((word) => PLAIN.get(stem(word)))
    .find((intent) => intent && intent !== 'read');
  if (said) return said;
  if (method !== 'POST' || path.endsWith('}')) return 'update';
  return path.endsWith('s') ? 'create' : 'act';
}

export function fitOf(wanted: Intent | undefined, offered: Intent): number {
  return wanted ? (FIT[wanted][offered] ?? BAD_FIT) : UNSURE_FIT[offered];
}
