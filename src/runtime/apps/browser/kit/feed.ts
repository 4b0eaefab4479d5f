// A list that is read a page at a time, through the server's own tool.
import { isObject, type JsonObject, own, valueAt, withValueAt } from '../../../json.ts';
import type { ToolResult } from '../../../mcp/messages.ts';
import { type Call, noteOf } from './call.ts';
import { button, type Child, fill, h, redraw } from './dom.ts';
import { countOf } from './format.ts';
import { textOf } from './host.ts';
import { empty, problem } from './parts.ts';
import { joined } from './pieces.ts';

/** The description's list, or else the longest at the top. The server names a bare list `items`. */
export function rowsOf(
  call: Call,
  { structuredContent: data = {} }: ToolResult = call.result,
): JsonObject[] | undefined {
  const declared = valueAt(data, call.option('items') || 'items');
  const [longest] = Object.values(data)
    .filter(Array.isArray)
    .sort((a, b) => b.length - a.length);
  const list: unknown[] | undefined = Array.isArray(declared) ? declared : longest;
  return list?.map((item) => (isObject(item) ? item : { value: item }));
}

function merged(base: unknown, change: unknown): unknown {
  if (!isObject(base) || !isObject(change)) return change;
  const changed = Object.entries(change).map(([key, each]) => [key, merged(own(base, key), each)]);
  return { ...base, ...Object.fromEntries(changed) };
}

export class Feed {
  rows: JsonObject[];
  args: JsonObject;
  more: JsonObject | undefined;
  readonly #call: Call;
  readonly #content = h('div');
  readonly #problem = h('div');
  readonly #status = h('span', { role: 'status', tabindex: -1 });
  readonly #next = button({}, () => void this.#loadMore(), 'Load more');
  #draw: () => Child = () => undefined;
  #summary: () => string | undefined = () => undefined;
  #latest = 0;
  #isBusy = false;

  constructor(call: Call) {
    this.#call = call;
    this.args = call.args;
    this.rows = rowsOf(call) ?? [];
    this.more = noteOf(call.result).more;
  }

  /** The list as `draw` makes it, above a count and the way to the next page. */
  show(draw: () => Child, summary = this.#summary): Child {
    this.#draw = draw;
    this.#summary = summary;
    this.refresh();
    return [this.#content, this.#problem, h('footer', {}, this.#status, this.#next)];
  }

  refresh(): void {
    const { rows, more } = this;
    redraw(this.#content, rows.length > 0 ? this.#draw() : empty());
    const count = rows.length > 0 && `${countOf(rows.length, 'item')}${more ? ' so far' : ''}`;
    fill(this.#status, this.#summary() ?? count);
    if (!more && document.activeElement === this.#next) this.#status.focus();
    this.#next.hidden = !more;
  }

  /** Starts again from the first page, with some arguments changed. False if that failed. */
  restart(changes: JsonObject): Promise<boolean> {
    const position = this.#call.option('position');
    const isPast = position !== undefined && valueAt(this.args, position) !== undefined;
    const first = isPast ? withValueAt(this.args, position, undefined) : this.args;
    // The round trip drops the arguments that are now undefined.
    const args = JSON.parse(JSON.stringify(merged(first, changes))) as JsonObject;
    return this.#load(args, (rows) => {
      this.args = args;
      this.rows = rows;
    });
  }

  async #loadMore(): Promise<void> {
    if (this.#isBusy) return;
    await this.#load(merged(this.args, this.more) as JsonObject, (rows) => {
      this.rows = [...this.rows, ...rows];
    });
  }

  async #load(args: JsonObject, take: (rows: JsonObject[]) => void): Promise<boolean> {
    const turn = ++this.#latest;
    this.#setBusy(true);
    fill(this.#status, 'Loading…');
    const result = await joined(this.#call, await this.#call.repeat(args));
    if (turn !== this.#latest) return false;
    this.#setBusy(false);
    // An item over the size budget comes as cut text, which is no list.
    const rows = result.isError ? undefined : rowsOf(this.#call, result);
    const hasFailed = result.isError || (!rows && !result.structuredContent && noteOf(result).more);
    const cause = result.isError
      ? textOf(result)
      : 'One of them is too large. Ask for fewer fields.';
    fill(this.#problem, hasFailed && problem('The items could not be loaded', cause));
    if (!hasFailed) {
      take(rows ?? []);
      this.more = noteOf(result).more;
    }
    this.refresh();
    return !hasFailed;
  }

  #setBusy(isBusy: boolean): void {
    this.#isBusy = isBusy;
    this.#content.ariaBusy = String(isBusy);
    this.#next.ariaDisabled = String(isBusy);
  }
}
