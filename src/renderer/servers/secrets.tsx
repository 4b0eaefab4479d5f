import { KeyRound, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { setServerVariables } from '../../client/generated/index.ts';
import type { ServerDetail } from '../../contracts/server.ts';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { Card, Row } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';

function store(name: string, variable: string, value: string | null): Promise<unknown> {
  return setServerVariables({ path: { name }, body: { values: { [variable]: value } } });
}

function SecretDialog(props: { name: string; variable?: string; onClose(): void }): ReactNode {
  const [variable, setVariable] = useState(props.variable ?? '');
  const [value, setValue] = useState('');
  return (
    <FormDialog
      title={props.variable ? `Set ${props.variable}` : 'Add a variable'}
      submitLabel="Save"
      onSubmit={() => store(props.name, variable.trim(), value)}
      onClose={props.onClose}
    >
      {!props.variable && (
        <Field label="Name">
          {(control) => (
            <Input
              {...control}
              required
              className="font-mono text-xs"
              placeholder="API_TOKEN"
              value={variable}
              onChange={(event) => setVariable(event.target.value)}
            />
          )}
        </Field>
      )}
      <Field label="Value" hint="It is stored as a secret, and never shown again.">
        {(control) => (
          <Input
            {...control}
            required
            type="password"
            autoComplete="new-password"
            value={value}
            onChange={(event) => setValue(event.target.value)}
          />
        )}
      </Field>
    </FormDialog>
  );
}

interface SecretsProps {
  server: ServerDetail;
  /** What they are for, if not for a built server's API. */
  about?: string;
}

export function Secrets({ server: { name, variables }, about }: SecretsProps): ReactNode {
  const edit = (variable?: string): void =>
    showDialog((close) => <SecretDialog name={name} variable={variable} onClose={close} />);
  const remove = (variable: string): void =>
    showDialog((close) => (
      <FormDialog
        isDestructive
        title={`Remove ${variable}?`}
        description="Calls that need it fail until it is set again."
        submitLabel="Remove"
        onSubmit={() => store(name, variable, null)}
        onClose={close}
      />
    ));
  const add = (
    <Button size="sm" icon={Plus} className="self-start" onClick={() => edit()}>
      Add a variable
    </Button>
  );
  if (variables.length === 0 && !about) {
    return <Empty icon={KeyRound} title="Its API asks for no credentials" action={add} />;
  }
  return (
    <div className="flex flex-col gap-3">
      <p className="text-muted">
        {about ?? 'The server calls its API with these, in staging and in production.'}
      </p>
      {variables.length > 0 && (
        <Card>
          {variables.map(({ name: variable, isSet }) => (
            <Row
              key={variable}
              title={<code className="font-mono text-xs">{variable}</code>}
              detail={isSet ? 'Set' : 'Not set'}
            >
              {isSet && (
                <Button
                  variant="ghost"
                  size="sm"
                  aria-label={`Remove ${variable}`}
                  onClick={() => remove(variable)}
                >
                  Remove
                </Button>
              )}
              <Button
                size="sm"
                aria-label={`${isSet ? 'Replace' : 'Set'} ${variable}`}
                onClick={() => edit(variable)}
              >
                {isSet ? 'Replace' : 'Set'}
              </Button>
            </Row>
          ))}
        </Card>
      )}
      {add}
    </div>
  );
}
