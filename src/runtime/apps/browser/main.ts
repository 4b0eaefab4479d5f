// Every page runs this. `<body data-page>` names its view, or is `auto` where the result does.
import { type JsonObject, valueAt } from '../../json.ts';
import type { ToolResult } from '../../mcp/messages.ts';
import type { AppKind } from '../../types.ts';
import { type Call, callOf, noteOf } from './kit/call.ts';
import { button, type Child, fill, h } from './kit/dom.ts';
import { rowsOf } from './kit/feed.ts';
import { connect, context, textOf } from './kit/host.ts';
import { empty, header, loading, problem } from './kit/parts.ts';
import { joined } from './kit/pieces.ts';
import { calendar } from './views/calendar.ts';
import { chart } from './views/chart.ts';
import { dashboard } from './views/dashboard.ts';
import { detail } from './views/detail.ts';
import { form } from './views/form.ts';
import { funnel } from './views/funnel.ts';
import { grid } from './views/grid.ts';
import { timeline } from './views/timeline.ts';

const VIEWS = { grid, detail, form, dashboard, timeline, funnel, calendar, chart };

const page = document.body.dataset.page ?? 'auto';
const root = h('main', {}, loading());
let input: JsonObject = {};

/** The description may be wrong, or `_fields` may have left out what a view is drawn from. */
function kindFor(call: Call): AppKind {
  const data = call.result.structuredContent ?? {};
  const kind =
    noteOf(call.result).app?.kind ?? (Array.isArray(data.items ?? data.data) ? 'grid' : 'detail');
  if (kind === 'detail' || kind === 'dashboard')
    return Object.keys(data).join() === 'items' ? 'grid' : kind;
  const rows = rowsOf(call);
  if (!rows) return 'detail';
  const needed = ['time', 'stage', 'count', 'x'].flatMap(call.options);
  const has = (path: string): boolean =>
    rows.some((row) => valueAt(row, path.split('.')[0] ?? '') != null);
  return rows.length === 0 || needed.every(has) ? kind : 'grid';
}

function failed(call: Call): Child {
  async function retry(): Promise<void> {
    fill(root, loading());
    await show(await call.repeat(call.args));
    root.querySelector('h1')?.focus();
  }
  // Where the host does not name the tool, it may have been a write.
  const canRetry = context.toolInfo !== undefined && call.operation !== undefined;
  return [
    header(call.title),
    problem(
      'The call did not succeed',
      textOf(call.result),
      canRetry && button({}, () => void retry(), 'Try again'),
    ),
  ];
}

function unstructured({ title, result }: Call): Child {
  const images = result.content.map(
    (block) =>
      block.type === 'image' &&
      h('img', { src: `data:${block.mimeType};base64,${block.data}`, alt: title }),
  );
  const text = textOf(result);
  const isEmpty = !text && !images.some(Boolean);
  return [
    header(title),
    images,
    text && h('pre', { tabindex: 0 }, text),
    isEmpty && empty('The API returned nothing to show.'),
  ];
}

function draw(call: Call): Child | Promise<Child> {
  if (call.writes) return form(call);
  if (call.result.isError) return failed(call);
  return call.result.structuredContent ? VIEWS[kindFor(call)](call) : unstructured(call);
}

async function show(result: ToolResult): Promise<void> {
  try {
    const whole = await joined(callOf(page, input, result), result);
    fill(root, await draw(callOf(page, input, whole)));
  } catch (error) {
    fill(root, problem('The result could not be drawn', String(error)));
  }
}

document.body.append(root);
connect(`${page}-app`, {
  onInput: (given) => (input = given),
  onResult: (result) => void show(result),
}).catch((error: Error) => fill(root, problem('The host did not start this app', error.message)));
