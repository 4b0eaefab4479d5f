// What search knows of English. Nothing here is about one API.
import { wordsOf } from '../text.ts';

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

/** The words between two bars may stand for each other. */
const SYNONYMS = `
  repo repository | org organization organisation company | config configuration setting preference
  db database | info information detail | doc document file | folder directory | app application
  env environment | auth authentication authorization | admin administrator | stat statistic metric analytics
  user person people member someone colleague employee | customer client buyer | team group
  issue bug ticket problem incident | task todo job | comment note remark | reply response answer
  message msg text post | channel conversation room chat | email mail | notification alert
  image photo picture | video movie clip | song track | tag label | link url permalink
  invoice bill | payment charge | price cost pricing | balance money funds owe | order purchase
  product item article | coupon discount voucher | subscription plan | meeting appointment event
  server instance machine vm host | region location zone | key token credential | hook webhook
  permission access role | history log activity past | version revision | status state
  latest newest recent last | next upcoming future | content item inside | usage consumption used
  participant attendee attend | presence online availability | address location | country nation
  search find lookup query | copy duplicate clone | send share tell notify | restore recover undelete
  cancel stop abort terminate end | start begin launch run trigger dispatch execute | pause suspend
  restart reboot | retry rerun | shutdown halt | enable activate | disable deactivate
  purge flush clear | resize scale bigger smaller | move transfer | invite invitation bring
  request ask | approve accept | reject decline deny | verify validate confirm | assign allocate
  upload import attach | download export | subscribe follow watch | register signup enroll
  login signin | logout signout | merge combine | block ban | count total | buy purchase`;

/** Short forms and phrases, each with the words that an API would use. */
const PHRASES: [RegExp, string][] = [
  [/\bprs?\b/g, 'pull request'],
  [/\bmrs?\b/g, 'merge request'],
  [
    /\b(who am i|(logged|signed) in( as| with)?|my (own )?profile)\b/g,
    'show current authenticated user',
  ],
  [/^who\b/g, 'who member'],
  [/\b(get rid of|throw (away|out)|(take|tear) down)\b/g, 'delete'],
  [/\btake\b(.+)\b(off|out of)\b/g, 'remove $1'],
  [/\b(set|spin|sign|draw) up\b/g, 'create'],
  [/\b(kick|set|fire) off\b/g, 'trigger'],
  [/\bcall off\b/g, 'cancel'],
  [/\b(bring|get|put) back\b/g, 'restore'],
  [/\blook (up|for)\b/g, 'find'],
  [/\b(turn|switch) on\b/g, 'enable'],
  [/\b(turn|switch) off\b/g, 'disable'],
  [/\bshut down\b/g, 'shutdown'],
  [/\b(tell|give|get|catch) (me|us)\b/g, 'show'],
  [/\b(can|could|would) you\b|\bhow (do|can) (i|we)\b|\bhow to\b/g, ''],
];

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
