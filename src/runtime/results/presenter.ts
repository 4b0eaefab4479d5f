import { randomBytes } from 'node:crypto';
import { encode as toToon } from '@toon-format/toon';
import { Recent } from '../client/recent.ts';
import { Refusal } from '../errors.ts';
import { isObject, type JsonObject, stringifyExact, valueAt, withValueAt } from '../json.ts';
import { type Content, textContent, type ToolResult } from '../mcp/messages.ts';
import type { Operation } from '../types.ts';
import type { Outcome, Page } from './decode.ts';
import { selectFields } from './fields.ts';
import { listPathOf } from './paging.ts';

/** The key in a result's `_meta` under which an app finds how to draw it. */
const VIEW_KEY = 'goosefactory/view';

const KEPT_MS = 15 * 60_000;
const KEPT_CHARS = 32 * 1024 * 1024;
/** What model providers take. */
const MAX_MEDIA_BYTES = 3.75 * 1024 * 1024;
const IMAGE = /^image\/(png|jpeg|gif|webp)$/;

type Source = Pick<Operation, 'id' | 'title' | 'paging' | 'app'>;

interface Cut {
  shown: unknown;
  rest?: unknown;
  what?: string;
}

/** TOON names a table's columns once, so it is used where there is a table and it is shorter. */
function render(value: unknown): string {
  if (typeof value === 'string') return value;
  const json = stringifyExact(value);
  const rows = valueAt(value, listPathOf(value) ?? '');
  if (!Array.isArray(rows) || rows.length < 2 || !rows.every(isObject)) return json;
  // The encoder would drop this key, and refuses half of a surrogate pair.
  if (/"__proto__"|\\ud[89a-f]/.test(json)) return json;
  const toon = toToon(JSON.parse(JSON.stringify(value)));
  return /\]\{.*\}:$/m.test(toon) && toon.length < json.length ? toon : json;
}

function cutText(text: string, budget: number): Cut {
  const end = /[\uD800-\uDBFF]/.test(text[budget - 1] ?? '') ? budget - 1 : budget;
  return {
    shown: text.slice(0, end),
    rest: text.slice(end),
    what: `${text.length - end} more characters`,
  };
}

/** Cuts between a list's items where it can, so that each piece is whole data. */
function cutToFit(value: unknown, budget: number, { paging }: Source): Cut {
  const text = typeof value === 'string' ? value : stringifyExact(value);
  if (text.length <= budget) return { shown: value };
  const path = listPathOf(value, paging);
  if (path === undefined) return cutText(text, budget);
  const items = valueAt(value, path) as unknown[];
  let room = budget - stringifyExact(withValueAt(value, path, [])).length;
  const count = items.findIndex((item) => (room -= stringifyExact(item).length + 1) < 0);
  if (count < 1) return cutText(text, budget);
  return {
    shown: withValueAt(value, path, items.slice(0, count)),
    rest: withValueAt(value, path, items.slice(count)),
    what: `${items.length - count} more items`,
  };
}

function binaryContent(id: string, { mimeType, bytes }: NonNullable<Outcome['binary']>): Content[] {
  const about = `The response is ${bytes.length} bytes of ${mimeType}`;
  if (bytes.length > MAX_MEDIA_BYTES) return [textContent(`${about}, too large to return.`)];
  const data = bytes.toString('base64');
  if (IMAGE.test(mimeType)) return [{ type: 'image', data, mimeType }];
  if (mimeType.startsWith('audio/')) return [{ type: 'audio', data, mimeType }];
  const resource = { uri: `result://${id}`, mimeType, blob: data };
  return [textContent(`${about}.`), { type: 'resource', resource }];
}

function structured(value: unknown): JsonObject | undefined {
  if (value === undefined || typeof value === 'string') return undefined;
  const object = isObject(value) ? value : { [Array.isArray(value) ? 'items' : 'value']: value };
  // A client's parser would round a large number, so here it is a string.
  return JSON.parse(JSON.stringify(object)) as JsonObject;
}

/** Turns data into a result within the size budget, and keeps the rest for `_continue`. */
export class Presenter {
  readonly #budget: number;
  readonly #kept = new Recent<Outcome>(KEPT_MS, KEPT_CHARS);

  constructor(budget: number) {
    this.#budget = budget;
  }

  take(id: string, token: string): Outcome {
    const outcome = this.#kept.get(`${id} ${token}`);
    if (outcome) return outcome;
    throw new Refusal(`This _continue token has run out, or is not from ${id}. Nothing was sent.`);
  }

  #keep(id: string, outcome: Outcome): JsonObject {
    const token = randomBytes(9).toString('hex');
    this.#kept.set(`${id} ${token}`, outcome, stringifyExact(outcome).length);
    return { _continue: token };
  }

  /** The API's own argument is given where there is one, since it outlives this process. */
  #changeFor({ id, paging }: Source, next: Page): JsonObject {
    if (next.url || !paging?.argument) return this.#keep(id, { next });
    return withValueAt({}, paging.argument, valueAt(next.args, paging.argument)) as JsonObject;
  }

  show(source: Source, outcome: Outcome, fields: string[] = []): ToolResult {
    const { id, title, app, paging } = source;
    const { binary, next } = outcome;
    const canSelect =
      fields.length > 0 && typeof outcome.value === 'object' && outcome.value !== null;
    const { value, note } = canSelect
      ? selectFields(outcome.value, fields, paging)
      : { ...outcome, note: undefined };
    const notes = [...(outcome.notes ?? []), ...(note ? [note] : [])];
    const { shown, rest, what }: Cut =
      value === undefined ? { shown: value } : cutToFit(value, this.#budget, source);
    const data = structured(shown);

    let more: JsonObject | undefined;
    if (rest !== undefined) {
      more = this.#keep(id, { value: rest, next });
      const notice = `The result was cut: ${what} remain. For them, call again with ${JSON.stringify(more)} added, which sends no new request. _fields makes results smaller.`;
      notes.push(notice);
      // Some hosts give the model only the structured content.
      if (data) data._cut = notice;
    } else if (next) {
      more = this.#changeFor(source, next);
      notes.push(`For the next page, call again with ${JSON.stringify(more)} added.`);
    }
    return {
      content: [
        ...(binary ? binaryContent(id, binary) : []),
        ...(shown === undefined ? [] : [textContent(render(shown))]),
        ...notes.map(textContent),
      ],
      ...(data && { structuredContent: data }),
      ...(app && { _meta: { [VIEW_KEY]: { operation: id, title, app, more } } }),
    };
  }
}
