// Ranked full-text search: BM25 over weighted fields.
import { wordsOf } from '../text.ts';
import type { Operation } from '../types.ts';
import type { Entry } from './catalog.ts';
import { methodsMeantBy, stem, STOP_WORDS, synonymsOf } from './words.ts';

const FIELDS: { weight: number; text: (operation: Operation) => string }[] = [
  { weight: 3, text: ({ title }) => title },
  { weight: 2, text: ({ id }) => id },
  { weight: 2, text: ({ path }) => path.replace(/\{[^}]*\}/g, ' ') },
  { weight: 1, text: ({ tags = [] }) => tags.join(' ') },
  { weight: 0.6, text: ({ description = '' }) => description.slice(0, 400) },
];
const SATURATION = 2;
const LENGTH_EFFECT = 0.6;
const SYNONYM_WEIGHT = 0.6;
const METHOD_BOOST = 1.2;
const DEPRECATED_PENALTY = 0.8;

/** Scripts without spaces are indexed by pairs of characters. */
function pieces(word: string): string[] {
  if (!/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(word)) return [stem(word)];
  const letters = Array.from(word);
  return letters.map((letter, at) => letter + (letters[at + 1] ?? ''));
}

function termsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => !STOP_WORDS.has(word))
    .flatMap(pieces);
}

export class SearchIndex {
  readonly #entries: Entry[];
  /** For each term, its weighted frequency in each entry that has it. */
  readonly #postings = new Map<string, Map<number, number>>();

  constructor(entries: Entry[]) {
    this.#entries = entries;
    for (const { weight, text } of FIELDS) {
      const documents = entries.map(({ operation }) => termsOf(text(operation)));
      const average = documents.reduce((sum, terms) => sum + terms.length, 0) / entries.length;
      documents.forEach((terms, at) => {
        const share = weight / (1 - LENGTH_EFFECT + (LENGTH_EFFECT * terms.length) / average);
        for (const term of terms) {
          const posting = this.#postings.get(term) ?? new Map<number, number>();
          this.#postings.set(term, posting.set(at, (posting.get(at) ?? 0) + share));
        }
      });
    }
  }

  /** Each entry's score for a term, or for the best of its synonyms. */
  #scoresFor(term: string): Map<number, number> {
    const scores = new Map<number, number>();
    for (const variant of [term, ...synonymsOf(term)]) {
      const posting = this.#postings.get(variant) ?? new Map<number, number>();
      const rarity = Math.log(
        1 + (this.#entries.length - posting.size + 0.5) / (posting.size + 0.5),
      );
      const weight = rarity * (variant === term ? 1 : SYNONYM_WEIGHT);
      for (const [at, frequency] of posting) {
        const score = (weight * frequency) / (frequency + SATURATION);
        scores.set(at, Math.max(score, scores.get(at) ?? 0));
      }
    }
    return scores;
  }

  /** Every match, best first. An operation's own id, or its method and path, always leads. */
  search(query: string): Entry[] {
    const totals = new Map<number, number>();
    for (const term of new Set(termsOf(query))) {
      for (const [at, score] of this.#scoresFor(term))
        totals.set(at, (totals.get(at) ?? 0) + score);
    }
    const methods = methodsMeantBy(wordsOf(query));
    const exact = query.trim();
    return this.#entries
      .map((entry, at) => {
        const { id, method, path, deprecated } = entry.operation;
        if (exact === id || exact === `${method} ${path}`)
          return { entry, score: Number.MAX_VALUE };
        const boost = methods.includes(method) ? METHOD_BOOST : 1;
        const penalty = deprecated ? DEPRECATED_PENALTY : 1;
        return { entry, score: (totals.get(at) ?? 0) * boost * penalty };
      })
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ entry }) => entry);
  }
}
