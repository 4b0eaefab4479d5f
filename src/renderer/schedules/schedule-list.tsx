import { CalendarClock, Clock, Ellipsis, Play, Plus, RefreshCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  deleteSchedule,
  listSchedules,
  runSchedule,
  updateSchedule,
} from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Schedule } from '../../contracts/schedule.ts';
import { useSettings } from '../api/config.ts';
import { useLive } from '../api/use-live.ts';
import type { Command } from '../lib/command.ts';
import { formatMoment, shortenPath } from '../lib/format.ts';
import { useRecipes } from '../recipes/use-recipes.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Switch } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { CommandMenu, Menu, MenuItem } from '../ui/menu.tsx';
import { Empty } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { RunBadge, RunHistory } from './run-history.tsx';
import { openRenewalDialog, openScheduleDialog, openTimingDialog } from './schedule-dialog.tsx';
import { PRESETS } from './timing-fields.tsx';

function confirmDelete({ id }: Schedule): void {
  showDialog((close) => (
    <FormDialog
      isDestructive
      title={`Delete the schedule ${id}?`}
      description="Its recipe, and the chats of its runs, stay."
      submitLabel="Delete"
      onSubmit={() => deleteSchedule({ path: { scheduleId: id } })}
      onClose={close}
    />
  ));
}

function commandsOf(schedule: Schedule): Command[] {
  return [
    { label: 'Change its times or mode', icon: Clock, run: () => openTimingDialog(schedule) },
    {
      label: 'Update its recipe or values',
      icon: RefreshCw,
      run: () => openRenewalDialog(schedule),
    },
    { label: 'Delete', icon: Trash2, isDestructive: true, run: () => confirmDelete(schedule) },
  ];
}

function ScheduleRow({ schedule }: { schedule: Schedule }): ReactNode {
  const { id, title, cron, timeZone, cwd, paused, nextRunAt, lastRun } = schedule;
  const home = useSettings().data?.home;
  const path = { scheduleId: id };
  return (
    <li className="flex flex-col gap-1 px-4 py-3">
      <div className="flex flex-wrap items-center gap-2">
        <div className="min-w-0 flex-1 basis-48">
          <div className="flex items-center gap-2">
            <span className="truncate font-medium">{id}</span>
            {lastRun && <RunBadge run={lastRun} />}
          </div>
          <p className="mt-0.5 truncate text-xs text-muted">
            {title}, in {shortenPath(cwd, home)}
          </p>
          <p className="text-xs text-muted">
            {PRESETS.get(cron) ?? <code>{cron}</code>} ({timeZone}) ·{' '}
            {nextRunAt ? `Next: ${formatMoment(nextRunAt)}` : 'Paused'}
          </p>
        </div>
        <ActionButton
          icon={Play}
          disabled={lastRun?.endedAt === null}
          run={() => runSchedule({ path })}
        >
          Run now
        </ActionButton>
        <Switch
          aria-label={`Run ${id} on time`}
          checked={!paused}
          onCheckedChange={(isOn) =>
            toastFailure(updateSchedule({ path, body: { paused: !isOn } }))
          }
        />
        <CommandMenu
          commands={commandsOf(schedule)}
          trigger={<IconButton label={`Actions for ${id}`} icon={Ellipsis} />}
        />
      </div>
      <div className="text-xs">
        <Disclosure label="History">
          <RunHistory scheduleId={id} lastRun={lastRun} />
        </Disclosure>
      </div>
    </li>
  );
}

export function NewScheduleButton(): ReactNode {
  const recipes = useRecipes(useSettings().data?.cwd).data?.recipes.filter(
    ({ problem }) => !problem,
  );
  const trigger = (
    <Button variant="primary" size="sm" icon={Plus} disabled={!recipes}>
      New schedule
    </Button>
  );
  return (
    <Menu trigger={trigger}>
      {recipes?.map((recipe) => (
        <MenuItem
          key={recipe.path}
          icon={CalendarClock}
          onSelect={() => openScheduleDialog(recipe)}
        >
          {recipe.title}
        </MenuItem>
      ))}
    </Menu>
  );
}

export function ScheduleList(): ReactNode {
  const read = (): Promise<Schedule[]> => dataOf(listSchedules());
  const reading = useLive('config:*', ['schedules'], read);
  // A run begins and ends its wait with a task.
  useLive('tasks:*', ['schedules'], read);
  return (
    <Loaded what="the schedules" reading={reading}>
      {(schedules) =>
        schedules.length > 0 ? (
          <ul aria-label="Schedules" className="divide-y rounded-lg border bg-raised shadow-card">
            {schedules.map((schedule) => (
              <ScheduleRow key={schedule.id} schedule={schedule} />
            ))}
          </ul>
        ) : (
          <Empty icon={CalendarClock} title="Nothing is scheduled">
            Choose New schedule to run a recipe at set times. A run that is missed while the
            computer sleeps is made up once.
          </Empty>
        )
      }
    </Loaded>
  );
}
