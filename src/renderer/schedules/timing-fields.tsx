import type { ReactNode } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { listCronTimes } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Mode } from '../../contracts/permission.ts';
import type { Schedule } from '../../contracts/schedule.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { MODES } from '../settings/modes.ts';
import { Field, Input, Select } from '../ui/fields.tsx';
import { TimeZoneSelect } from '../ui/time-zone-select.tsx';

export type Timing = Pick<Schedule, 'cron' | 'timeZone' | 'mode'>;

export const PRESETS = new Map([
  ['0 9 * * *', 'Every day at 9:00'],
  ['0 9 * * 1-5', 'On weekdays at 9:00'],
  ['0 9 * * 1', 'On Mondays at 9:00'],
  ['0 9 1 * *', 'On the first of the month at 9:00'],
  ['0 * * * *', 'Every hour'],
  ['*/15 * * * *', 'Every 15 minutes'],
]);

export function usualTiming(): Timing {
  return {
    cron: '0 9 * * *',
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    mode: null,
  };
}

function useNextTimes({ cron, timeZone }: Timing): { hint?: string; error?: string } {
  const { data, error } = useSWR(
    ['cron', useDebounced(cron), timeZone],
    ([, settled]) => dataOf(listCronTimes({ query: { cron: settled, timeZone } })),
    { keepPreviousData: true, shouldRetryOnError: false },
  );
  const format = {
    timeZone,
    weekday: 'short',
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
  } as const;
  const times = data?.map((time) => new Date(time).toLocaleString(undefined, format));
  return error ? { error: messageOf(error) } : { hint: `Next: ${times?.join(' · ') ?? '…'}` };
}

export function TimingFields(props: { timing: Timing; onChange(timing: Timing): void }): ReactNode {
  const { cron, timeZone, mode } = props.timing;
  const change = (part: Partial<Timing>): void => props.onChange({ ...props.timing, ...part });
  const next = useNextTimes(props.timing);
  return (
    <>
      <div className="grid grid-cols-2 gap-3">
        <Field label="When">
          {(control) => (
            <Select
              {...control}
              value={PRESETS.has(cron) ? cron : ''}
              onChange={(event) => change({ cron: event.target.value })}
            >
              {Array.from(PRESETS, ([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
              <option value="" disabled>
                As the expression says
              </option>
            </Select>
          )}
        </Field>
        <Field label="Time zone">
          {(control) => (
            <TimeZoneSelect
              {...control}
              value={timeZone}
              onChange={(event) => change({ timeZone: event.target.value })}
            />
          )}
        </Field>
      </div>
      <Field label="Cron expression" {...next}>
        {(control) => (
          <Input
            {...control}
            required
            className="font-mono"
            value={cron}
            onChange={(event) => change({ cron: event.target.value })}
          />
        )}
      </Field>
      <Field
        label="Permission mode"
        hint="A run that needs an approval waits for you in the queue."
      >
        {(control) => (
          <Select
            {...control}
            value={mode ?? ''}
            onChange={(event) => change({ mode: (event.target.value || null) as Mode | null })}
          >
            <option value="">As in Settings</option>
            {MODES.map(({ value, label }) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </Select>
        )}
      </Field>
    </>
  );
}
