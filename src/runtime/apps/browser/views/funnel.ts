import type { JsonObject } from '../../../json.ts';
import type { Call } from '../kit/call.ts';
import { type Child, h } from '../kit/dom.ts';
import { groupBy } from '../kit/events.ts';
import { Feed } from '../kit/feed.ts';
import { formatNumber, labelOf, magnitudeOf, plainText } from '../kit/format.ts';
import { bar, fold, header } from '../kit/parts.ts';
import { fieldsOf } from '../kit/record.ts';
import { columnsOf, table } from '../kit/table.ts';

interface Stage {
  name: string;
  count: unknown;
  /** What the share is of, with its name. */
  whole?: [count: unknown, name: string];
  content: () => Child;
}

/** Each row is a stage, and says how many reached it. */
function countedStages(rows: JsonObject[], stage: string, count: string): Stage[] {
  return rows.map((row, at) => ({
    name: plainText(row[stage]) || 'No stage',
    count: row[count] ?? 0,
    whole: at > 0 ? [rows[at - 1]?.[count], 'of the stage before'] : undefined,
    content: () => fieldsOf(row, [stage]),
  }));
}

/** Each row is at a stage. They come in the description's order, the empty ones too. */
function groupedStages(rows: JsonObject[], stage: string, order: string[]): Stage[] {
  const groups = groupBy(rows, (row) => plainText(row[stage]) || 'No stage');
  return [...new Set([...order, ...groups.keys()])].map((name) => {
    const members = groups.get(name) ?? [];
    const columns = columnsOf(members).filter((key) => key !== stage);
    return {
      name,
      count: members.length,
      whole: [rows.length, 'of all'],
      content: () =>
        members.length > 0
          ? table(members, { label: name, columns })
          : h('p', { class: 'muted' }, 'Nothing is at this stage.'),
    };
  });
}

function stageNode({ name, count, whole, content }: Stage, largest: number): Child {
  const share = magnitudeOf(count) / magnitudeOf(whole?.[0]);
  const note = Number.isFinite(share) && `${Math.round(share * 100)}% ${whole?.[1]}`;
  const words = h(
    'span',
    {},
    h('b', {}, /^[a-z_]+$/.test(name) ? labelOf(name) : name),
    ' ',
    h('small', {}, note),
  );
  return h(
    'li',
    {},
    fold(
      [words, ' ', h('strong', {}, formatNumber(count)), bar(magnitudeOf(count) / largest)],
      content,
    ),
  );
}

export function funnel(call: Call): Child {
  const feed = new Feed(call);
  const stage = call.option('stage') ?? '';
  const count = call.option('count');
  function draw(): Child {
    const stages = count
      ? countedStages(feed.rows, stage, count)
      : groupedStages(feed.rows, stage, call.options('stages'));
    const largest = Math.max(...stages.map((each) => magnitudeOf(each.count) || 0));
    return h(
      'ol',
      { class: 'funnel' },
      stages.map((each) => stageNode(each, largest)),
    );
  }
  return [header(call.title), feed.show(draw)];
}
