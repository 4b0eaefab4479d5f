import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import type { DesktopBridge, ServerCertificate } from '../../contracts/desktop.ts';
import { useAction } from '../lib/use-action.ts';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { LineForm } from '../ui/line-form.tsx';
import { Card, Row } from '../ui/page.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { Warning } from '../ui/warning.tsx';

interface Props {
  bridge: DesktopBridge;
  onClose(): void;
}

function Fingerprint({ label, value }: { label: string; value: string }): ReactNode {
  return (
    <div role="group" aria-label={label}>
      <p className="mb-1 text-xs font-medium">{label}</p>
      <p className="rounded-md border bg-canvas px-2.5 py-2 font-mono text-xs select-all">
        {value.slice(0, 48)}
        <wbr />
        {value.slice(48)}
      </p>
    </div>
  );
}

function ConfirmDialog({
  bridge,
  shown,
  onClose,
}: Props & { shown: ServerCertificate }): ReactNode {
  const { url, fingerprint, pinned } = shown;
  const [apiKey, setApiKey] = useState('');
  const hasChanged = pinned !== null && pinned !== fingerprint;
  const isConfirmed = pinned === fingerprint;
  return (
    <FormDialog
      title={`Connect to ${new URL(url).host}`}
      description={
        isConfirmed
          ? 'It shows the certificate that you confirmed.'
          : 'Compare this fingerprint with the one that the backend printed when it started. From then on, no other certificate is accepted.'
      }
      submitLabel={isConfirmed ? 'Connect' : 'It matches: connect'}
      isDestructive={hasChanged}
      onSubmit={() => bridge.addServer({ url, fingerprint, apiKey })}
      onClose={onClose}
    >
      {hasChanged && (
        <Warning text="Its certificate has changed. Either it was renewed, or another machine answers in its place." />
      )}
      <Fingerprint label="SHA-256 fingerprint" value={fingerprint} />
      {hasChanged && <Fingerprint label="Confirmed before" value={pinned} />}
      <Field
        label="API key"
        isOptional={pinned !== null}
        hint={
          pinned
            ? 'Leave it empty to keep the one that you gave.'
            : 'Make one in its window, or there with: goosefactory keys create --role owner'
        }
      >
        {(control) => (
          <Input
            {...control}
            autoFocus
            type="password"
            required={pinned === null}
            placeholder="gfk_…"
            value={apiKey}
            onChange={(event) => setApiKey(event.target.value)}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function BackendsDialog({ bridge, onClose }: Props): ReactNode {
  const { data: servers = [], mutate } = useSWR(['backends'], () => bridge.listServers(), {
    dedupingInterval: 0,
  });
  const [shown, setShown] = useState<ServerCertificate>();
  const action = useAction();
  if (shown) return <ConfirmDialog {...{ bridge, shown, onClose }} />;

  const inspect = (at: string): void => action.run(() => bridge.inspectServer(at).then(setShown));
  const opener = (url: string | null): ReactNode =>
    url === bridge.server ? (
      <Badge>This window</Badge>
    ) : (
      <Button size="sm" onClick={() => action.run(() => bridge.openServer(url).then(onClose))}>
        Open
      </Button>
    );
  return (
    <Dialog
      isWide
      title="Backends"
      description="Work with GooseFactory on another machine, in a window of its own. Its chats, files and tools stay there."
      onClose={onClose}
    >
      <Card>
        <Row title="This computer">{opener(null)}</Row>
        {servers.map(({ url, fingerprint }) => (
          <Row
            key={url}
            title={new URL(url).host}
            detail={`Pinned to ${fingerprint.slice(0, 23)}…`}
          >
            <Button
              size="sm"
              variant="ghost"
              onClick={() => action.run(() => bridge.forgetServer(url).then(() => mutate()))}
            >
              Forget
            </Button>
            <Button size="sm" variant="ghost" onClick={() => inspect(url)}>
              Certificate and key…
            </Button>
            {opener(url)}
          </Row>
        ))}
      </Card>
      <LineForm
        label="Add a backend"
        hint="Start it there with: goosefactory serve --host 0.0.0.0"
        placeholder="https://studio.example.com:3284"
        onSubmit={inspect}
      >
        <Button type="submit" variant="primary" isBusy={action.isBusy}>
          Continue
        </Button>
      </LineForm>
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
    </Dialog>
  );
}
