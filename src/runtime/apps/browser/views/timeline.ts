import type { Call } from '../kit/call.ts';
import { type Child, h } from '../kit/dom.ts';
import { eventState, eventSummary, groupBy, momentAt } from '../kit/events.ts';
import { Feed } from '../kit/feed.ts';
import { clockOf, formatMoment } from '../kit/format.ts';
import { header, toneOf } from '../kit/parts.ts';

export function timeline(call: Call): Child {
  const feed = new Feed(call);
  function draw(): Child {
    const events = feed.rows
      .map((row) => ({ row, moment: momentAt(row, call.option('time') ?? '') }))
      .sort((a, b) => Number(b.moment?.date ?? 0) - Number(a.moment?.date ?? 0));
    const days = groupBy(events, ({ moment }) =>
      moment ? formatMoment(moment, { dateStyle: 'full' }) : 'No date',
    );
    return [...days].map(([day, items]) => {
      const entries = items.map(({ row, moment }) =>
        h(
          'li',
          {},
          h('time', {}, moment && clockOf(moment)),
          h('i', { class: toneOf(eventState(row) ?? '') }),
          eventSummary(row),
        ),
      );
      return h('section', {}, h('h2', {}, day), h('ol', { class: 'timeline' }, entries));
    });
  }
  return [header(call.title), feed.show(draw)];
}
