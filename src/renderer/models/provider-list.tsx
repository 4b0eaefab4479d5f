import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { refreshSubject, useSettings } from '../api/config.ts';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Card, Row } from '../ui/page.tsx';
import { Failed, Loading } from '../ui/states.tsx';
import { ProviderDialog } from './provider-dialog.tsx';
import { type FoundProvider, useProviders } from './use-providers.ts';

function setUp(provider: FoundProvider): void {
  showDialog((close) => <ProviderDialog provider={provider} onClose={close} />);
}

export function ProviderList(): ReactNode {
  const { data, error } = useProviders();
  const settings = useSettings().data;
  if (!data && error) {
    const retry = (): unknown => refreshSubject('settings');
    return <Failed title="Could not list the providers" error={error} onRetry={retry} />;
  }
  if (!data) return <Loading label="Looking for keys and local models" />;
  const found = data.filter((provider) => provider.found ?? provider.error);
  const verb = settings?.model ? 'Manage' : 'Use';
  return (
    <div className="@container flex flex-col gap-3">
      {found.length > 0 && (
        <Card>
          {found.map((provider) => (
            <Row key={provider.id} title={provider.name} detail={provider.error ?? provider.found}>
              {settings?.model && settings.provider === provider.id && (
                <Badge tone="success" icon={CircleCheck}>
                  Default
                </Badge>
              )}
              <Button
                size="sm"
                variant={settings?.model ? 'secondary' : 'primary'}
                aria-label={`${verb} ${provider.name}`}
                onClick={() => setUp(provider)}
              >
                {verb}
              </Button>
            </Row>
          ))}
        </Card>
      )}
      {found.length > 0 && <p className="mt-1 -mb-1 text-xs text-muted">Or connect another</p>}
      <div className="grid grid-cols-2 gap-2 @lg:grid-cols-3">
        {data
          .filter((provider) => !found.includes(provider))
          .map((provider) => (
            <button
              key={provider.id}
              type="button"
              title={provider.description}
              className="truncate rounded-lg border bg-raised px-3 py-2 text-left font-medium shadow-card hover:border-line-strong hover:bg-sunken"
              onClick={() => setUp(provider)}
            >
              {provider.name}
            </button>
          ))}
      </div>
    </div>
  );
}
