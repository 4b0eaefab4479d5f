import { Cron } from 'croner';
import type { Timing } from '../../../contracts/schedule.ts';
import { invalid, messageOf } from '../../base/errors.ts';

export function timeZoneOf(wanted?: string): string {
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: wanted }).resolvedOptions();
    return wanted ?? timeZone ?? 'UTC';
  } catch {
    throw invalid('timeZone', `There is no time zone "${wanted}". Name one such as Europe/Lisbon.`);
  }
}

function timesOf({ cron, timeZone }: Timing, after: Date, count: number): Date[] {
  const timezone = timeZoneOf(timeZone);
  const pattern = cron.trim();
  const fields = pattern.split(/\s+/).length;
  try {
    // The library would take anything with a colon for a date.
    if (pattern.includes(':') || (!pattern.startsWith('@') && fields !== 5 && fields !== 6)) {
      throw new Error('it needs 5 fields (minute hour day month weekday), or 6 with seconds first');
    }
    return new Cron(pattern, { timezone, sloppyRanges: true }).nextRuns(count, after);
  } catch (error) {
    const cause = messageOf(error)
      .replace(/^Cron\w+: /, '')
      .replace(/\.$/, '');
    throw invalid('cron', `"${pattern}" is no cron expression: ${cause}.`);
  }
}

/** Never empty: an expression that has no next time is refused. */
export function nextTimes(timing: Timing, after: string, count = 1): [string, ...string[]] {
  const [first, ...rest] = timesOf(timing, new Date(after), count).map((time) =>
    time.toISOString(),
  );
  if (first) return [first, ...rest];
  throw invalid('cron', `The time "${timing.cron}" never comes.`);
}
