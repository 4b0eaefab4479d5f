import { type KeyboardEvent, type ReactNode, useState } from 'react';
import useSWR from 'swr';
import type { DesktopBridge, DesktopSettingsChange } from '../../contracts/desktop.ts';
import { hasModifier } from '../lib/keyboard.ts';
import { GooseLinks } from '../settings/goose-links.tsx';
import { Button } from '../ui/button.tsx';
import { Switch } from '../ui/fields.tsx';
import { Keys } from '../ui/keys.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { openBackends, remoteHost } from './backends.ts';

const KEEP_AWAKE = 'Keep awake during work';

/** Alt turns a letter into a sign on some layouts, and then the key's place names it. */
function keysOf(event: KeyboardEvent): string {
  const key = /^[a-z]$/i.test(event.key)
    ? event.key.toUpperCase()
    : event.code.replace(/^(Key|Digit)/, '');
  const held = [hasModifier(event) && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...held.filter(Boolean), key].join('+');
}

function KeysButton({ label, onKeys }: { label: string; onKeys(keys: string): void }): ReactNode {
  const [isListening, setListening] = useState(false);
  function listen(event: KeyboardEvent): void {
    if (!isListening || /^(Control|Meta|Alt|Shift|Tab)/.test(event.code)) return;
    event.preventDefault();
    setListening(false);
    if (event.key !== 'Escape') onKeys(keysOf(event));
  }
  return (
    <Button
      size="sm"
      variant={isListening ? 'primary' : 'secondary'}
      onClick={() => setListening(true)}
      onBlur={() => setListening(false)}
      onKeyDown={listen}
    >
      {isListening ? 'Press the keys…' : label}
    </Button>
  );
}

export function DesktopSettings({ bridge }: { bridge: DesktopBridge }): ReactNode {
  const reading = useSWR(['desktop-settings'], () => bridge.settings());
  const change = (wanted: DesktopSettingsChange): void =>
    toastFailure(reading.mutate(bridge.settings(wanted)));
  return (
    <Section title="This computer">
      <Loaded what="the desktop's settings" reading={reading}>
        {({ quickPromptKeys: keys, areKeysTaken, keepsAwake }) => (
          <Card>
            <Row
              title="Quick prompt"
              detail={
                areKeysTaken
                  ? 'Another program, perhaps Goose, holds these keys. Choose others.'
                  : 'Keys that start a chat from any program.'
              }
            >
              {keys && <Keys keys={keys} />}
              <KeysButton
                label={keys ? 'Change' : 'Choose keys'}
                onKeys={(quickPromptKeys) => change({ quickPromptKeys })}
              />
              {keys && (
                <Button size="sm" variant="ghost" onClick={() => change({ quickPromptKeys: null })}>
                  Turn off
                </Button>
              )}
            </Row>
            <Row
              title={KEEP_AWAKE}
              detail="No sleep while a chat or a build runs here. The screen may still go dark."
            >
              <Switch
                aria-label={KEEP_AWAKE}
                checked={keepsAwake}
                onCheckedChange={(wanted) => change({ keepsAwake: wanted })}
              />
            </Row>
            <GooseLinks bridge={bridge} />
            <Row title="Backends" detail={`This window works on ${remoteHost ?? 'this computer'}.`}>
              <Button size="sm" onClick={openBackends}>
                Manage…
              </Button>
            </Row>
          </Card>
        )}
      </Loaded>
    </Section>
  );
}
