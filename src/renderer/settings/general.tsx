import type { ReactNode } from 'react';
import type { Settings } from '../../contracts/settings.ts';
import { saveSettings } from '../api/config.ts';
import { desktop } from '../api/session.ts';
import { showKeys } from '../app/actions.tsx';
import { theme, THEMES } from '../app/theme.ts';
import { DesktopSettings } from '../desktop/desktop-settings.tsx';
import { shortenPath } from '../lib/format.ts';
import { useStore } from '../lib/store.ts';
import { ImportSettings } from '../moving/offers.tsx';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Input } from '../ui/fields.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { whyFixed } from './fixed.ts';

function TurnLimit({ settings }: { settings: Settings }): ReactNode {
  const fixed = whyFixed(settings, 'maxTurns');
  function save(input: HTMLInputElement): void {
    if (input.valueAsNumber === settings.maxTurns || !input.reportValidity()) return;
    toastFailure(saveSettings({ maxTurns: input.valueAsNumber }));
  }
  return (
    <Row
      title="Turn limit"
      detail={fixed ?? 'How many steps the model takes before it checks with you.'}
    >
      <Input
        key={settings.maxTurns}
        aria-label="Turn limit"
        type="number"
        required
        min={1}
        max={1_000_000}
        disabled={Boolean(fixed)}
        className="w-24!"
        defaultValue={settings.maxTurns}
        onBlur={({ target }) => target.validity.valid && save(target)}
        onKeyDown={(event) => event.key === 'Enter' && save(event.currentTarget)}
      />
    </Row>
  );
}

export function GeneralSettings({ settings }: { settings: Settings }): ReactNode {
  return (
    <>
      <Section title="General">
        <Card>
          <Row title="Theme">
            <Segmented
              label="Theme"
              choices={THEMES}
              value={useStore(theme)}
              onChange={theme.set}
            />
          </Row>
          <TurnLimit settings={settings} />
          <Row title="Keyboard shortcuts">
            <Button size="sm" onClick={showKeys}>
              Show
            </Button>
          </Row>
          <Row title="Config file" detail={shortenPath(settings.configFile, settings.home)}>
            <CopyButton label="Copy the path" text={settings.configFile} />
          </Row>
          <Row title="Version">
            <span className="text-muted">{settings.version}</span>
          </Row>
        </Card>
      </Section>
      {desktop && <DesktopSettings bridge={desktop} />}
      <ImportSettings />
    </>
  );
}
