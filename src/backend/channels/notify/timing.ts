// Whether a channel carries a notice, and when.
import { Cron } from 'croner';
import type { ChannelLevel, Preferences } from '../../../contracts/channel.ts';

/** From this level of escalation, a task may break quiet hours. */
export const URGENT_LEVEL = 3;

type Clock = Pick<Preferences, 'timeZone' | 'quietHours' | 'digestAt'>;

function next(timeOfDay: string, timezone: string, after: Date): Date {
  const [hour, minute] = timeOfDay.split(':').map(Number);
  return new Cron(`${minute} ${hour} * * *`, { timezone }).nextRun(after) ?? after;
}

function endOfQuiet({ quietHours, timeZone }: Clock, now: Date): Date | undefined {
  if (!quietHours) return undefined;
  const end = next(quietHours.to, timeZone, now);
  return end < next(quietHours.from, timeZone, now) ? end : undefined;
}

/** `now`, `never`, or the moment that it is held until. */
export function whenToSend(
  clock: Clock,
  level: ChannelLevel,
  escalation: number,
  now: Date,
): 'now' | 'never' | Date {
  if (level === 'off' || (level === 'overdue' && escalation === 0)) return 'never';
  if (level === 'digest' && escalation === 0) return next(clock.digestAt, clock.timeZone, now);
  if (escalation >= URGENT_LEVEL && clock.quietHours?.letsUrgentThrough) return 'now';
  return endOfQuiet(clock, now) ?? 'now';
}
