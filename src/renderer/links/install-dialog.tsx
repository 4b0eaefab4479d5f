import { type ReactNode, useState } from 'react';
import { setInstallSecrets } from '../../client/generated/index.ts';
import type { InstallContext, WantedSecret } from '../../contracts/install.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { Literal } from '../ui/literal.tsx';
import { followInstall } from './follow-install.ts';
import { InstallDetails } from './install-details.tsx';

/** Null keeps the value of the extension that is replaced. */
type Value = string | null;

function SecretField(props: {
  secret: WantedSecret;
  value: Value;
  onChange(value: Value): void;
}): ReactNode {
  const { secret, value, onChange } = props;
  const label = secret.header ?? secret.name;
  const blank = secret.isInLink ? 'The link has a value. Type to replace it' : 'Left out if blank';
  return (
    <div className="flex flex-col gap-1.5">
      <Field label={label} hint={secret.hint && <Literal text={secret.hint} />}>
        {(control) => (
          <Input
            {...control}
            type="password"
            autoComplete="new-password"
            disabled={value === null}
            placeholder={value === null ? 'The saved value' : blank}
            value={value ?? ''}
            onChange={(event) => onChange(event.target.value)}
          />
        )}
      </Field>
      {secret.isSaved && (
        <label className="flex w-fit items-center gap-1.5 text-xs">
          <input
            type="checkbox"
            className="accent-accent"
            checked={value === null}
            onChange={(event) => onChange(event.target.checked ? null : '')}
          />
          Give it the {label} that is saved now
        </label>
      )}
    </div>
  );
}

interface InstallDialogProps {
  taskId: string;
  title: string;
  context: InstallContext;
  onApprove(): Promise<void>;
  onClose(): void;
}

export function InstallDialog(props: InstallDialogProps): ReactNode {
  const { taskId, title, context, onApprove, onClose } = props;
  const [values, setValues] = useState<ReadonlyMap<string, Value>>(new Map());

  async function install(): Promise<void> {
    const secrets = [...values]
      .filter(([, value]) => value !== '')
      .map(([name, value]) => ({ name, value: value ?? undefined }));
    await setInstallSecrets({ path: { taskId }, body: { secrets } });
    await onApprove();
    followInstall(taskId);
  }

  return (
    <FormDialog
      isWide
      title={`${title}?`}
      description={
        context.entry.command
          ? 'This command runs on your computer, with your rights. Go on only if you trust its source.'
          : 'This server gets what the model sends to its tools. Go on only if you trust it.'
      }
      submitLabel={context.replaces ? 'Replace' : 'Install'}
      onSubmit={install}
      onClose={onClose}
    >
      <InstallDetails context={context} isBrief={false} />
      {context.secrets.map((secret) => (
        <SecretField
          key={secret.name}
          secret={secret}
          value={values.has(secret.name) ? (values.get(secret.name) ?? null) : ''}
          onChange={(value) => setValues(new Map(values).set(secret.name, value))}
        />
      ))}
    </FormDialog>
  );
}
