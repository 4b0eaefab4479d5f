// Ranked full-text search: BM25 over weighted fields, scaled by whether an operation does the kind
// of thing that is asked, and by how much of its own name the request accounts for.
import type { Operation, Schema } from '../types.ts';
import type { Entry } from './catalog.ts';
import { fitOf, type Intent, intentOfOperation, intentOfRequest, isPlainVerb } from './intent.ts';
import { plainly, rootOf, synonymsOf, termsOf } from './words.ts';

const FIELDS: { weight: number; text: (operation: Operation) => string }[] = [
  { weight: 3, text: titleOf },
  { weight: 1.5, text: ({ id }) => id.replace(/^post_/, '') },
  { weight: 2, text: routeOf },
  { weight: 1, text: ({ tags = [] }) => tags.join(' ') },
  { weight: 0.8, text: ({ description = '' }) => description.slice(0, 800) },
  { weight: 0.4, text: argumentsOf },
  { weight: 0.2, text: ({ returns = '' }) => returns },
];
const SATURATION = 1;
const LENGTH_EFFECT = 0.6;
const RELATIVE_WEIGHT = 0.8;
const SYNONYM_WEIGHT = 0.65;
const PLAIN_VERB_WEIGHT = 0.25;
const COVERAGE_BOOST = 1.5;
const DEPRECATED_PENALTY = 0.8;

/** A title that was made from a route begins with its method, which is no word for what it does. */
function titleOf({ title, id }: Operation): string {
  return id.startsWith('post_') ? title.replace(/^Post /, '') : title;
}

function routeOf({ path, graphql }: Operation): string {
  return graphql?.field ?? path.replace(/\{[^}]*\}|\bv?\d+\b|\.json$/g, ' ');
}

function namesIn({ properties = {}, enum: values = [] }: Schema, levels = 2): string[] {
  const inner =
    levels > 1 ? Object.values(properties).flatMap((each) => namesIn(each, levels - 1)) : [];
  return [...Object.keys(properties), ...values.slice(0, 20).map(String), ...inner];
}

function argumentsOf({ parameters = [], body }: Operation): string {
  const names = parameters.flatMap(({ name, schema }) => [name, ...namesIn(schema, 1)]);
  return [...new Set([...names, ...namesIn(body?.schema ?? {})])].join(' ');
}

interface Profile {
  entry: Entry;
  intent: Intent;
  /** The terms of its title, and those of its route. */
  names: string[][];
}

export class SearchIndex {
  readonly #profiles: Profile[];
  /** For each term, its weighted frequency in each entry that has it. */
  readonly #postings = new Map<string, Map<number, number>>();

  constructor(entries: Entry[]) {
    this.#profiles = entries.map((entry) => ({
      entry,
      intent: intentOfOperation(entry.operation),
      names: [titleOf(entry.operation), routeOf(entry.operation)].map((name) =>
        [...new Set(termsOf(name))].filter((term) => !isPlainVerb(term)),
      ),
    }));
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

  #rarity(term: string): number {
    const count = this.#postings.get(term)?.size ?? 0;
    return Math.log(1 + (this.#profiles.length - count + 0.5) / (count + 0.5));
  }

  /** The terms that may stand for one, each with how well it does. */
  #variantsOf(term: string): Map<string, number> {
    if (isPlainVerb(term)) return new Map([[term, PLAIN_VERB_WEIGHT]]);
    const root = rootOf(term);
    const relatives = [...this.#postings.keys()].filter(
      (other) =>
        other.startsWith(root) &&
        (other === root || rootOf(other) === root || rootOf(other) === term),
    );
    return new Map([
      ...synonymsOf(term).map((other) => [other, SYNONYM_WEIGHT] as const),
      ...relatives.map((other) => [other, RELATIVE_WEIGHT] as const),
      [term, 1],
    ]);
  }

  /** Each entry's score for the best of a term's variants. A rare variant gains nothing by it. */
  #scoresFor(term: string, variants: Map<string, number>): Map<number, number> {
    const scores = new Map<number, number>();
    for (const [variant, likeness] of variants) {
      const weight = likeness * Math.min(this.#rarity(variant), this.#rarity(term));
      for (const [at, frequency] of this.#postings.get(variant) ?? []) {
        const score = (weight * frequency) / (frequency + SATURATION);
        scores.set(at, Math.max(score, scores.get(at) ?? 0));
      }
    }
    return scores;
  }

  /** From 0 to 1. It puts "List invoices" before "List an invoice's line items". */
  #coverage(name: string[], asked: Map<string, number>): number {
    const sum = (share: (term: string) => number): number =>
      name.reduce((total, term) => total + this.#rarity(term) * share(term), 0);
    return sum((term) => asked.get(term) ?? 0) / sum(() => 1) || 0;
  }

  /** Every match, best first. An operation's own id, or its method and path, always leads. */
  search(query: string): Entry[] {
    const request = plainly(query);
    const totals = new Map<number, number>();
    const asked = new Map<string, number>();
    for (const term of new Set(termsOf(request))) {
      const variants = this.#variantsOf(term);
      for (const [variant, likeness] of variants)
        asked.set(variant, Math.max(likeness, asked.get(variant) ?? 0));
      for (const [at, score] of this.#scoresFor(term, variants))
        totals.set(at, (totals.get(at) ?? 0) + score);
    }
    const wanted = intentOfRequest(request);
    const exact = query.trim();
    return this.#profiles
      .map(({ entry, intent, names }, at) => {
        const { id, method, path, deprecated } = entry.operation;
        if (exact === id || exact === `${method} ${path}`)
          return { entry, score: Number.MAX_VALUE };
        const total = totals.get(at);
        if (!total) return { entry, score: 0 };
        const coverage =
          names.reduce((sum, name) => sum + this.#coverage(name, asked), 0) / names.length;
        const penalty = deprecated ? DEPRECATED_PENALTY : 1;
        return {
          entry,
          score: total * fitOf(wanted, intent) * (1 + COVERAGE_BOOST * coverage) * penalty,
        };
      })
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ entry }) => entry);
  }
}
