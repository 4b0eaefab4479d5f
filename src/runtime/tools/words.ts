// What search knows of English. Nothing here is about one API.
import { wordsOf } from '../text.ts';
import { PHRASES, SYNONYMS } from './thesaurus.ts';

const STOP_WORDS = new Set(
  `a an the of for to in into on onto at by with from about as and or but so if than then is are was
   were be been am it its this that these those there here i me my mine we us our you your he him
   his she her they them their please can could would will should may do does did done has have had
   having how what which who whom whose when where why any some much many more still just also now
   right very too up out off down over through via again ahead go let lets need want like s t d ll
   ve re m one two three another other own given specified specific single all every each`.split(
    /\s+/,
  ),
);

/** Light on purpose: it joins the forms of one word, and leaves related words apart. */
export function stem(word: string): string {
  if (word.length <= 3) return word;
  return word
    .replace(/(?<=.{3})is(e[sd]?|ing|ations?)$/, 'iz$1')
    .replace(/ie[sd]$/, 'y')
    .replace(/(ss|us|sh|ch|x)es$/, '$1')
    .replace(/([^su])s$/, '$1')
    .replace(/(?<=.{3})(?:ing|ed)$/, '')
    .replace(/([^aeiouls])\1$/, '$1')
    .replace(/(?<=.{3})e$/, '');
}

/** Shared by the stems of related words, such as `remind` and `reminder`. */
export function rootOf(term: string): string {
  return term.replace(/(?<=.{4})(?:at(?:ion|or)|ation|ership|ship|ment|ion|ly|er|or|at|al|e)$/, '');
}

/** Scripts without spaces are indexed by pairs of characters. */
function pieces(word: string): string[] {
  if (!/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(word)) return [stem(word)];
  const letters = Array.from(word);
  return letters.map((letter, at) => letter + (letters[at + 1] ?? ''));
}

export function termsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => !STOP_WORDS.has(word))
    .flatMap(pieces);
}

/** A request in lower case, with its idioms spelled out. */
export function plainly(query: string): string {
  const text = wordsOf(query).join(' ');
  return PHRASES.reduce((said, [phrase, meaning]) => said.replace(phrase, meaning), text);
}

const SYNONYM_SETS = SYNONYMS.split(/[|\n]/).map((set) => wordsOf(set).map(stem));

export function synonymsOf(term: string): string[] {
  return SYNONYM_SETS.filter((set) => set.includes(term)).flat();
}
