import { expect, test } from 'vitest';
import { whenToSend } from './timing.ts';

const quietHours = { from: '22:00', to: '07:30', letsUrgentThrough: true };
const clock = { timeZone: 'Europe/Lisbon', digestAt: '09:00', quietHours };

test.each([
  ['all', 0, '2026-01-10T21:59:59Z', 'now'],
  ['all', 0, '2026-01-10T22:00:00Z', '2026-01-11T07:30:00Z'],
  ['all', 2, '2026-01-11T03:00:00Z', '2026-01-11T07:30:00Z'],
  ['all', 3, '2026-01-11T03:00:00Z', 'now'],
  ['all', 0, '2026-01-11T07:30:00Z', 'now'],
  // The clocks go forward that night.
  ['all', 0, '2026-03-28T23:00:00Z', '2026-03-29T06:30:00Z'],
  ['digest', 0, '2026-07-01T12:00:00Z', '2026-07-02T08:00:00Z'],
  ['digest', 1, '2026-07-01T12:00:00Z', 'now'],
  ['overdue', 0, '2026-07-01T12:00:00Z', 'never'],
  ['overdue', 1, '2026-07-01T12:00:00Z', 'now'],
  ['off', 4, '2026-07-01T12:00:00Z', 'never'],
])('a channel set to %s sends level %i, at %s: %s', (level, escalation, at, expected) => {
  const when = whenToSend(clock, level, escalation, new Date(at));
  expect(when).toEqual(expected.endsWith('Z') ? new Date(expected) : expected);
});
