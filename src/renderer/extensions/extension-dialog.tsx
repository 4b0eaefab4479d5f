import { type ComponentProps, type ReactNode, useState } from 'react';
import { addExtension, updateExtension } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Extension } from '../../contracts/extension.ts';
import { refreshSubject } from '../api/config.ts';
import { navigate } from '../app/router.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Field, Input, Textarea } from '../ui/fields.tsx';
import { type ExtensionForm, formOf, inputOf, isAddress } from './form.ts';
import { SecretRows } from './secret-rows.tsx';

type TextName = Exclude<keyof ExtensionForm, 'variables' | 'headers'>;
type TextProps = ComponentProps<'input'> & { label: string; hint?: string };

function ExtensionDialog({ old, onClose }: { old?: Extension; onClose(): void }): ReactNode {
  const [form, setForm] = useState(() => formOf(old));
  const change = (fields: Partial<ExtensionForm>): void => setForm({ ...form, ...fields });
  const isRemote = isAddress(form.target, old);

  async function save(): Promise<void> {
    const body = inputOf(form, old);
    const { key } = await dataOf(
      old ? updateExtension({ path: { key: old.key }, body }) : addExtension({ body }),
    );
    navigate(`/extensions/${key}`, { replace: Boolean(old) });
    void refreshSubject('extensions');
  }

  const text = (name: TextName, { label, hint, ...input }: TextProps): ReactNode => (
    <Field label={label} hint={hint}>
      {(control) => (
        <Input
          {...control}
          {...input}
          value={form[name]}
          onChange={(event) => change({ [name]: event.target.value })}
        />
      )}
    </Field>
  );

  return (
    <FormDialog
      isWide
      title={old ? `Edit ${old.name}` : 'Add an extension'}
      submitLabel={old ? 'Save' : 'Add'}
      onSubmit={save}
      onClose={onClose}
    >
      {text('name', { label: 'Name', required: true, maxLength: 100, autoFocus: true })}
      <Field
        label="Command or address"
        hint={
          isRemote
            ? 'A remote server, over Streamable HTTP or SSE. If it wants a sign-in, that comes next.'
            : 'A command runs on this computer, with your rights. Quote a path that has spaces.'
        }
      >
        {(control) => (
          <Textarea
            {...control}
            required
            className="font-mono text-xs leading-5"
            placeholder="npx -y @modelcontextprotocol/server-filesystem ~/Documents"
            value={form.target}
            onChange={(event) => change({ target: event.target.value })}
          />
        )}
      </Field>
      {isRemote && (
        <SecretRows
          noun="header"
          example="Authorization"
          rows={form.headers}
          onChange={(headers) => change({ headers })}
        />
      )}
      <SecretRows
        noun="variable"
        example="API_KEY"
        rows={form.variables}
        onChange={(variables) => change({ variables })}
      />
      <Disclosure label="More options">
        <div className="grid grid-cols-2 gap-3 pt-1 text-ink">
          {text('description', { label: 'Description', maxLength: 2000 })}
          {text('timeout', {
            label: 'Timeout in seconds',
            type: 'number',
            min: 1,
            max: 86_400,
            placeholder: '300',
          })}
          {isRemote ? (
            <>
              {text('clientId', {
                label: 'OAuth client ID',
                hint: 'For a server that does not register clients.',
              })}
              {text('clientSecret', {
                label: 'OAuth client secret',
                type: 'password',
                autoComplete: 'new-password',
                placeholder: old?.clientId && 'Type to replace it',
              })}
              {text('scopes', { label: 'OAuth scopes', placeholder: 'What the server asks for' })}
            </>
          ) : (
            text('cwd', { label: 'Folder to run in', placeholder: 'The chat’s folder' })
          )}
        </div>
      </Disclosure>
    </FormDialog>
  );
}

export function openExtensionDialog(old?: Extension): void {
  showDialog((close) => <ExtensionDialog old={old} onClose={close} />);
}
