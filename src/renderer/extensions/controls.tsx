import { KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { signInToExtension, toggleExtension } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Extension } from '../../contracts/extension.ts';
import { refreshSubject } from '../api/config.ts';
import { useAction } from '../lib/use-action.ts';
import { Button } from '../ui/button.tsx';
import { Switch } from '../ui/fields.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';

export function EnabledSwitch({ extension }: { extension: Extension }): ReactNode {
  async function toggle(enabled: boolean): Promise<void> {
    await toggleExtension({ path: { key: extension.key }, body: { enabled } });
    await refreshSubject('extensions');
  }
  return (
    <Switch
      aria-label={`Use ${extension.name}`}
      checked={extension.enabled}
      onCheckedChange={(enabled) => toastFailure(toggle(enabled))}
    />
  );
}

export function SignIn({ extensionKey: key }: { extensionKey: string }): ReactNode {
  const action = useAction();
  const [address, setAddress] = useState<string | null>(null);
  async function begin(): Promise<void> {
    const { url } = await dataOf(signInToExtension({ path: { key } }));
    setAddress(url);
    if (url) window.open(url, '_blank', 'noopener,noreferrer');
  }
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <Button
          variant="primary"
          size="sm"
          icon={KeyRound}
          isBusy={action.isBusy}
          onClick={() => action.run(begin)}
        >
          Sign in
        </Button>
        {address && (
          <p role="status" className="text-xs text-muted">
            Finish in your browser. If no page opened,{' '}
            <a
              href={address}
              target="_blank"
              rel="noreferrer"
              className="text-accent-ink underline"
            >
              open it here
            </a>
            .
          </p>
        )}
      </div>
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
    </>
  );
}
