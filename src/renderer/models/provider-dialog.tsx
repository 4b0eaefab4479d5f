import { CircleCheck } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useId, useState } from 'react';
import { removeProvider, saveProvider, testProvider } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ProviderTest } from '../../contracts/provider.ts';
import { refreshSubject, saveSettings, useSettings } from '../api/config.ts';
import { focusComposer } from '../composer/focus.ts';
import { plural } from '../lib/format.ts';
import { useAction } from '../lib/use-action.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Input, Select } from '../ui/fields.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { ProviderFields } from './provider-fields.tsx';
import type { FoundProvider } from './use-providers.ts';

interface ModelFieldProps {
  test: ProviderTest;
  model: string;
  onChange(model: string): void;
}

function ModelField({ test: { models }, model, onChange }: ModelFieldProps): ReactNode {
  const [isByName, setByName] = useState(!models.some(({ id }) => id === model));
  return (
    <Field label="Model">
      {(control) =>
        isByName ? (
          <Input
            {...control}
            autoFocus
            required
            value={model}
            onChange={({ target }) => onChange(target.value)}
          />
        ) : (
          <Select
            {...control}
            value={model}
            onChange={({ target }) => {
              setByName(target.value === '');
              onChange(target.value);
            }}
          >
            {models.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
            <option value="">Another, by its name…</option>
          </Select>
        )
      }
    </Field>
  );
}

/** Tests what was typed, and saves it only once it works. */
export function ProviderDialog(props: { provider: FoundProvider; onClose(): void }): ReactNode {
  const { provider, onClose } = props;
  const path = { providerId: provider.id };
  const settings = useSettings().data;
  const formId = useId();
  const action = useAction();
  const [values, setValues] = useState<Record<string, string>>({});
  const [tried, setTried] = useState<{ values: object; test: ProviderTest } | null>(null);
  const [model, setModel] = useState('');
  const test = tried?.values === values ? tried.test : null;

  async function runTest(): Promise<void> {
    const outcome = await dataOf(testProvider({ path, body: { values } }));
    const current = settings?.provider === provider.id ? settings.model : null;
    setModel(current ?? outcome.suggestedModel ?? '');
    setTried({ values, test: outcome });
  }
  async function finish(work: () => Promise<unknown>): Promise<void> {
    await work();
    await refreshSubject('settings');
    onClose();
    setTimeout(focusComposer);
  }
  const save = (): Promise<unknown> => saveProvider({ path, body: { values } });
  async function saveAsDefault(): Promise<void> {
    await save();
    await saveSettings({ provider: provider.id, model: model.trim() });
  }
  const testIfFound = useEffectEvent(() => provider.found && action.run(runTest));
  useEffect(() => void testIfFound(), []);

  const isSaved = provider.fields.some(({ source }) => source && source !== 'environment');
  const isAnother = Boolean(settings?.model) && settings?.provider !== provider.id;
  const footer = (
    <>
      {isSaved && (
        <Button
          variant="danger"
          className="mr-auto"
          onClick={() => action.run(() => finish(() => removeProvider({ path })))}
        >
          Forget
        </Button>
      )}
      {test?.ok && isAnother ? (
        <Button onClick={() => action.run(() => finish(save))}>Save only</Button>
      ) : (
        <Button onClick={onClose}>Cancel</Button>
      )}
      <Button type="submit" form={formId} variant="primary" isBusy={action.isBusy}>
        {test?.ok ? 'Use this model' : 'Test the connection'}
      </Button>
    </>
  );
  const failure = action.error ?? test?.error;
  return (
    <Dialog title={provider.name} description={provider.description} {...{ footer, onClose }}>
      <form
        id={formId}
        className="flex flex-col gap-3.5"
        onSubmit={(event) => {
          event.preventDefault();
          action.run(test?.ok ? () => finish(saveAsDefault) : runTest);
        }}
      >
        <ProviderFields provider={provider} values={values} onChange={setValues} />
        {failure && <ErrorNote>{failure}</ErrorNote>}
        {test?.ok && (
          <>
            <p
              role="status"
              className="flex items-center gap-2 rounded-md bg-success-soft px-2.5 py-2 text-xs text-success"
            >
              <CircleCheck className="size-3.5" />
              Connected. It lists {plural(test.models.length, 'model')}.
            </p>
            <ModelField test={test} model={model} onChange={setModel} />
          </>
        )}
      </form>
    </Dialog>
  );
}
