import type { ReactNode } from 'react';
import type { Settings } from '../../contracts/settings.ts';
import { saveSettings } from '../api/config.ts';
import { ModelPicker } from '../models/model-picker.tsx';
import { ProviderList } from '../models/provider-list.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { whyFixed } from './fixed.ts';

export function ModelSettings({ settings }: { settings: Settings }): ReactNode {
  const fixed = whyFixed(settings, 'model') ?? whyFixed(settings, 'provider');
  function choose(): void {
    showDialog((close) => (
      <ModelPicker
        current={settings}
        onChoose={(choice) => toastFailure(saveSettings(choice))}
        onClose={close}
      />
    ));
  }
  return (
    <>
      <Section
        title="Default model"
        description="New chats start with it. Each chat can use another."
      >
        <Card>
          <Row
            title={settings.model ?? 'No model is set up'}
            detail={fixed ?? (settings.model ? settings.provider : 'Connect a provider below.')}
          >
            {settings.model && (
              <Button size="sm" disabled={Boolean(whyFixed(settings, 'model'))} onClick={choose}>
                Change
              </Button>
            )}
          </Row>
        </Card>
      </Section>
      <Section
        title="Providers"
        description="Keys go to the system keychain where there is one, and are never shown again."
      >
        <ProviderList />
      </Section>
    </>
  );
}
