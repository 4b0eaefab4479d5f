import type { ReactNode } from 'react';
import type { NotificationSettings, PreferencesChange } from '../../contracts/channel.ts';
import type { NotificationType } from '../../contracts/notification.ts';
import { Input, Switch } from '../ui/fields.tsx';
import { TimeZoneSelect } from '../ui/time-zone-select.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { LOCAL_ZONE, savePreferences } from './readings.ts';

const NIGHT = { from: '22:00', to: '07:00', letsUrgentThrough: true };

const KINDS: [NotificationType, string][] = [
  ['approval_pending', 'A decision waits'],
  ['task_assigned', 'A task is given to you'],
  ['sla_warning', 'A task is nearly due'],
  ['sla_breach', 'A task is overdue'],
  ['deploy_status', 'A deployment ends'],
  ['pipeline_completed', 'A pipeline is done'],
  ['agent_error', 'An agent fails'],
  ['feedback_processed', 'Feedback is taken in'],
];

function TimeInput(props: { label: string; value: string; onSave(time: string): void }): ReactNode {
  return (
    <Input
      key={props.value}
      type="time"
      aria-label={props.label}
      defaultValue={props.value}
      onBlur={({ target: { value } }) => value && value !== props.value && props.onSave(value)}
    />
  );
}

export function Timing({ settings }: { settings: NotificationSettings }): ReactNode {
  const { quietHours: quiet, muted } = settings;
  const save = (change: PreferencesChange): void => toastFailure(savePreferences(settings, change));
  const zone = settings.isSaved ? settings.timeZone : LOCAL_ZONE;
  return (
    <>
      <Section title="When">
        <Card>
          <Row title="Quiet hours" detail="What comes during them is sent when they end.">
            {quiet && (
              <>
                <TimeInput
                  label="Quiet from"
                  value={quiet.from}
                  onSave={(from) => save({ quietHours: { ...quiet, from } })}
                />
                <span className="text-muted">to</span>
                <TimeInput
                  label="Quiet until"
                  value={quiet.to}
                  onSave={(to) => save({ quietHours: { ...quiet, to } })}
                />
              </>
            )}
            <Switch
              aria-label="Quiet hours"
              checked={quiet !== null}
              onCheckedChange={(isOn) => save({ quietHours: isOn ? NIGHT : null })}
            />
          </Row>
          {quiet && (
            <Row title="Let urgent tasks through" detail="Those that were escalated to everyone.">
              <Switch
                aria-label="Let urgent tasks through"
                checked={quiet.letsUrgentThrough}
                onCheckedChange={(letsUrgentThrough) =>
                  save({ quietHours: { ...quiet, letsUrgentThrough } })
                }
              />
            </Row>
          )}
          <Row title="Daily digest" detail="An overdue task does not wait for it.">
            <TimeInput
              label="Daily digest"
              value={settings.digestAt}
              onSave={(digestAt) => save({ digestAt })}
            />
          </Row>
          <Row title="Time zone">
            <TimeZoneSelect
              aria-label="Time zone"
              value={zone}
              onChange={(event) => save({ timeZone: event.target.value })}
            />
          </Row>
        </Card>
      </Section>
      <Section title="About what">
        <Card>
          <div className="grid gap-x-6 px-4 py-2 sm:grid-cols-2">
            {KINDS.map(([kind, label]) => (
              <label key={kind} className="flex h-8 items-center gap-2">
                <Switch
                  checked={!muted.includes(kind)}
                  onCheckedChange={(isOn) =>
                    save({
                      muted: isOn ? muted.filter((other) => other !== kind) : [...muted, kind],
                    })
                  }
                />
                {label}
              </label>
            ))}
          </div>
        </Card>
      </Section>
    </>
  );
}
