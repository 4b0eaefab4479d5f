// A day is its ISO date, and is reckoned in UTC, where every day is as long as the next.
import type { JsonObject } from '../../../json.ts';
import type { Call } from '../kit/call.ts';
import { button, type Child, h, icon } from '../kit/dom.ts';
import { eventSummary, eventTitle, momentAt } from '../kit/events.ts';
import { Feed } from '../kit/feed.ts';
import { clockOf, countOf, dayOf, formatMoment, type Moment } from '../kit/format.ts';
import { fold, header } from '../kit/parts.ts';

const DAY_MS = 86_400_000;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const TITLES_IN_A_DAY = 2;

interface Booking {
  row: JsonObject;
  start: Moment;
  first: string;
  last: string;
}

const isoDay = (time: number): string => new Date(time).toISOString().slice(0, 10);
const addDays = (day: string, days: number): string => isoDay(Date.parse(day) + days * DAY_MS);

function formatDay(day: string, parts: Intl.DateTimeFormatOptions): string {
  return formatMoment({ date: new Date(day), isDay: true }, parts);
}

function monthStart(day: string, months = 0): string {
  const date = new Date(day);
  return isoDay(date.setUTCMonth(date.getUTCMonth() + months, 1));
}

/** From Monday to Sunday. */
function weeksAround(day: string): string[][] {
  const first = monthStart(day);
  const weeks: string[][] = [];
  let monday = addDays(first, -((new Date(first).getUTCDay() + 6) % 7));
  for (; monday < monthStart(day, 1); monday = addDays(monday, 7)) {
    weeks.push(Array.from({ length: 7 }, (_, at) => addDays(monday, at)));
  }
  return weeks;
}

function bookingOf(row: JsonObject, call: Call): Booking[] {
  const start = momentAt(row, call.option('time') ?? '');
  // APIs write "never" as a date in year 1 or 9999.
  if (!start || !/^(19|2\d)\d\d-/.test(dayOf(start))) return [];
  const end = momentAt(row, call.option('end') ?? '') ?? start;
  // What ends at midnight is not on the day that then begins.
  const last = dayOf(end.isDay ? end : { ...end, date: new Date(end.date.getTime() - 1) });
  const first = dayOf(start);
  return [{ row, start, first, last: last > first ? last : first }];
}

function agenda(day: string, bookings: Booking[]): Child {
  const entries = bookings.map(({ row, start, first }) =>
    h(
      'li',
      {},
      h('time', {}, first === day ? clockOf(start) : 'Ongoing'),
      h('i'),
      eventSummary(row),
    ),
  );
  return h(
    'section',
    {},
    h('h2', {}, formatDay(day, { dateStyle: 'full' })),
    entries.length > 0
      ? h('ol', { class: 'timeline' }, entries)
      : h('p', { class: 'muted' }, 'Nothing on this day.'),
  );
}

export function calendar(call: Call): Child {
  const feed = new Feed(call);
  const today = dayOf({ date: new Date(), isDay: false });
  let chosen: string | undefined;

  function choose(day: string): void {
    chosen = day;
    feed.refresh();
  }

  function cell(day: string, selected: string, bookings: Booking[]): Child {
    const titles = bookings
      .slice(0, TITLES_IN_A_DAY)
      .map(({ row }) => h('span', { class: 'chip' }, eventTitle(row)));
    const left = bookings.length - titles.length;
    const attributes = {
      class: monthStart(day) !== monthStart(selected) && 'outside',
      tabindex: day === selected ? 0 : -1,
      'data-key': day === selected ? 'selected' : undefined,
      'aria-pressed': day === selected,
      'aria-current': day === today ? 'date' : undefined,
    };
    const pick = (): void => {
      choose(day);
      document.querySelector<HTMLElement>('[data-key=selected]')?.focus();
    };
    const name = `${formatDay(day, { dateStyle: 'long' })}, ${countOf(bookings.length, 'item')}`;
    const number = [
      h('span', { class: 'unseen' }, name),
      h('b', { 'aria-hidden': true }, formatDay(day, { day: 'numeric' })),
    ];
    return h(
      'td',
      {},
      button(
        attributes,
        pick,
        number,
        h(
          'span',
          { class: 'chips', 'aria-hidden': true },
          titles,
          left > 0 && h('small', {}, `+${left}`),
        ),
      ),
    );
  }

  function draw(): Child {
    const all = feed.rows
      .flatMap((row) => bookingOf(row, call))
      .sort((a, b) => Number(a.start.date) - Number(b.start.date));
    const dated = new Set(all.map(({ row }) => row));
    const undated = feed.rows.filter((row) => !dated.has(row));
    const on = (day: string): Booking[] =>
      all.filter(({ first, last }) => first <= day && day <= last);
    const selected = (chosen ??=
      (all.find(({ last }) => last >= today) ?? all.at(-1))?.first ?? today);
    const weeks = weeksAround(selected);
    const names = weeks[0]?.map((day) =>
      h('th', { scope: 'col' }, formatDay(day, { weekday: 'short' })),
    );
    const name = formatDay(selected, { month: 'long', year: 'numeric' });
    const month = h(
      'table',
      { class: 'month', 'aria-label': name },
      h('thead', {}, h('tr', {}, names)),
      h(
        'tbody',
        {},
        weeks.map((week) =>
          h(
            'tr',
            {},
            week.map((day) => cell(day, selected, on(day))),
          ),
        ),
      ),
    );
    month.addEventListener('keydown', (event) => {
      const step = STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      choose(addDays(selected, step));
    });
    const turn = (label: string, side: 'left' | 'right', months: number): Child =>
      button(
        { class: 'quiet', 'aria-label': label, 'data-key': side },
        () => choose(monthStart(selected, months)),
        icon(side),
      );
    return [
      h(
        'div',
        { class: 'months' },
        h('h2', {}, name),
        turn('Previous month', 'left', -1),
        turn('Next month', 'right', 1),
      ),
      month,
      agenda(selected, on(selected)),
      undated.length > 0 &&
        fold(`${countOf(undated.length, 'item')} with no date`, () => undated.map(eventSummary)),
    ];
  }
  return [header(call.title), feed.show(draw)];
}
