import { type ReactNode, useState } from 'react';
import { createSchedule, updateSchedule } from '../../client/generated/index.ts';
import type { RecipeSummary } from '../../contracts/recipe.ts';
import type { Schedule } from '../../contracts/schedule.ts';
import { navigate } from '../app/router.ts';
import { useRecipeForm } from '../recipes/recipe-form.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { type Timing, TimingFields, usualTiming } from './timing-fields.tsx';

interface Closable {
  onClose(): void;
}

function NewScheduleDialog({ recipe, onClose }: Closable & { recipe: RecipeSummary }): ReactNode {
  const { fields, outline, submit } = useRecipeForm({ recipe: { name: recipe.path } });
  const [id, setId] = useState(recipe.name);
  const [timing, setTiming] = useState(usualTiming);
  async function create(): Promise<void> {
    await submit((start) => createSchedule({ body: { ...start, ...timing, id } }));
    navigate('/recipes/schedules');
  }
  return (
    <FormDialog
      isWide
      title={`Schedule ${recipe.title}`}
      description="It runs a copy of the recipe as it is now, while GooseFactory is open."
      submitLabel="Schedule"
      onSubmit={create}
      onClose={onClose}
    >
      <Field label="Name">
        {(control) => (
          <Input
            {...control}
            required
            maxLength={100}
            value={id}
            onChange={(event) => setId(event.target.value)}
          />
        )}
      </Field>
      <TimingFields timing={timing} onChange={setTiming} />
      {fields}
      {outline}
    </FormDialog>
  );
}

function TimingDialog({ schedule, onClose }: Closable & { schedule: Schedule }): ReactNode {
  const { id, cron, timeZone, mode } = schedule;
  const [timing, setTiming] = useState<Timing>({ cron, timeZone, mode });
  return (
    <FormDialog
      isWide
      title={`Change ${id}`}
      submitLabel="Save"
      onSubmit={() => updateSchedule({ path: { scheduleId: id }, body: timing })}
      onClose={onClose}
    >
      <TimingFields timing={timing} onChange={setTiming} />
    </FormDialog>
  );
}

function RenewalDialog({ schedule, onClose }: Closable & { schedule: Schedule }): ReactNode {
  const { id, source, params, cwd } = schedule;
  const { fields, outline, submit } = useRecipeForm({ recipe: { name: source }, params, cwd });
  return (
    <FormDialog
      isWide
      title={`Update the recipe of ${id}`}
      description={`It takes a new copy of ${source}.`}
      submitLabel="Update"
      onSubmit={() => submit((run) => updateSchedule({ path: { scheduleId: id }, body: { run } }))}
      onClose={onClose}
    >
      {fields}
      {outline}
    </FormDialog>
  );
}

export function openScheduleDialog(recipe: RecipeSummary): void {
  showDialog((close) => <NewScheduleDialog recipe={recipe} onClose={close} />);
}

export function openTimingDialog(schedule: Schedule): void {
  showDialog((close) => <TimingDialog schedule={schedule} onClose={close} />);
}

export function openRenewalDialog(schedule: Schedule): void {
  showDialog((close) => <RenewalDialog schedule={schedule} onClose={close} />);
}
