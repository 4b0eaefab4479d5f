// What search knows of English.

export const STOP_WORDS = new Set(
  `a an the of for to in on at by with from and or is are was be it its this that these those i me
   my we our you your please can could would how do does s`.split(/\s+/),
);

/** Light on purpose: it joins the forms of one word, and leaves related words apart. */
export function stem(word: string): string {
  if (word.length <= 3) return word;
  return word
    .replace(/ie[sd]$/, 'y')
    .replace(/(ss|us|sh|ch|x)es$/, '$1')
    .replace(/([^su])s$/, '$1')
    .replace(/(?<=.{3})(?:ing|ed)$/, '')
    .replace(/([^aeiouls])\1$/, '$1')
    .replace(/(?<=.{3})e$/, '');
}

const VERBS = [
  { methods: ['GET'], words: 'list show find search browse all' },
  { methods: ['GET'], words: 'get show fetch retrieve read view look check' },
  { methods: ['POST'], words: 'create add new make open start register' },
  { methods: ['PUT', 'PATCH', 'POST'], words: 'update change edit modify set rename' },
  { methods: ['DELETE'], words: 'delete remove erase destroy drop' },
].map(({ methods, words }) => ({ methods, terms: words.split(' ').map(stem) }));

export function synonymsOf(term: string): string[] {
  return VERBS.filter(({ terms }) => terms.includes(term)).flatMap(({ terms }) => terms);
}

/** The HTTP methods that the first verb of a request points to. */
export function methodsMeantBy(words: string[]): string[] {
  for (const term of words.map(stem)) {
    const verb = VERBS.find(({ terms }) => terms.includes(term));
    if (verb) return verb.methods;
  }
  return [];
}
