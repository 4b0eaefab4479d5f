import type { ReactNode } from 'react';
import { changeChannelServices } from '../../client/generated/index.ts';
import type { ChannelServicesChange, Smtp, Twilio } from '../../contracts/channel.ts';
import { useFields } from '../lib/use-fields.ts';
import { changing } from '../ui/changing.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Select } from '../ui/fields.tsx';
import { TextField } from '../ui/text-field.tsx';

const KEPT = 'Leave it empty to keep the one that is saved.';

export function saveServices(body: ChannelServicesChange): Promise<unknown> {
  return changing(changeChannelServices({ body }));
}

export function SmtpDialog({ saved, onClose }: { saved: Smtp | null; onClose(): void }): ReactNode {
  const [fields, bind] = useFields({
    host: saved?.host ?? '',
    port: String(saved?.port ?? 587),
    security: saved?.security ?? 'starttls',
    user: saved?.user ?? '',
    password: '',
    from: saved?.from ?? '',
  });
  const smtp = {
    ...fields,
    port: Number(fields.port),
    security: fields.security as Smtp['security'],
    user: fields.user || null,
    password: fields.password || undefined,
  };
  return (
    <FormDialog
      title="Mail server"
      submitLabel="Save"
      onClose={onClose}
      onSubmit={() => saveServices({ smtp })}
    >
      <TextField label="Host" placeholder="smtp.example.com" {...bind('host')} />
      <div className="grid grid-cols-2 gap-3">
        <TextField label="Port" type="number" min={1} max={65_535} {...bind('port')} />
        <Field label="Encryption">
          {(control) => (
            <Select {...control} {...bind('security')}>
              <option value="starttls">STARTTLS</option>
              <option value="tls">TLS</option>
              <option value="none">None</option>
            </Select>
          )}
        </Field>
      </div>
      <TextField label="User" required={false} {...bind('user')} />
      <TextField
        label="Password"
        type="password"
        required={false}
        hint={saved ? KEPT : undefined}
        {...bind('password')}
      />
      <TextField label="Send from" type="email" {...bind('from')} />
    </FormDialog>
  );
}

export function TwilioDialog({
  saved,
  onClose,
}: {
  saved: Twilio | null;
  onClose(): void;
}): ReactNode {
  const [fields, bind] = useFields({ accountSid: '', from: '', authToken: '', ...saved });
  const twilio = { ...fields, authToken: fields.authToken || undefined };
  return (
    <FormDialog
      title="Twilio"
      submitLabel="Save"
      onClose={onClose}
      onSubmit={() => saveServices({ twilio })}
    >
      <TextField label="Account SID" {...bind('accountSid')} />
      <TextField
        label="Auth token"
        type="password"
        required={!saved}
        hint={saved ? KEPT : undefined}
        {...bind('authToken')}
      />
      <TextField label="Send from" type="tel" placeholder="+15555550123" {...bind('from')} />
    </FormDialog>
  );
}
