import { type ReactNode } from 'react';
import { Chips, Heading, Key } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField } from './kit/review.tsx';
import { cx } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

/** From the coldest. Each holds a sixth of the scale. */
const ZONES = [
  { zone: 'freezing', meaning: 'Start again' },
  { zone: 'cold', meaning: 'Far off' },
  { zone: 'lukewarm', meaning: 'Not there yet' },
  { zone: 'warm', meaning: 'Good enough' },
  { zone: 'hot', meaning: 'Really good' },
  { zone: 'blazing', meaning: 'More like this' },
] as const;
const DRIVERS = [
  'naming',
  'clarity',
  'completeness',
  'simplicity',
  'safety',
  'tests',
  'documentation',
];
const MAX_JOURNEY = 500;

export default function Thermometer(): ReactNode {
  const [journey, setJourney] = useField<number[]>('temperature', []);
  const [drivers, setDrivers] = useField<string[]>('drivers', []);
  const temperature = journey.at(-1);
  const level = temperature ?? 50;
  const { zone, meaning } = ZONES[Math.min(5, Math.floor((level * 6) / 100))] ?? ZONES[0];
  const set = (value: number): void =>
    setJourney((before) => [...before.slice(-MAX_JOURNEY), value]);
  const pick = (each: (typeof ZONES)[number]): void =>
    set(Math.round(((ZONES.indexOf(each) + 0.5) * 100) / 6));
  useKeys(byDigit(ZONES, pick));
  const isSet = temperature !== undefined;
  const mercury = isSet
    ? `color-mix(in oklch increasing hue, #3d8bfd, #f0642d ${level}%)`
    : 'var(--color-line-strong)';
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={
            isSet
              ? { temperature: { temperature, zone, drivers, dragJourney: journey } }
              : undefined
          }
          suggested={isSet ? (level >= 50 ? 'approved' : 'needs_work') : undefined}
          hasGrounds={drivers.length > 0}
        />
      }
    >
      <Heading
        aside={isSet && <span className="text-xl font-semibold text-ink">{temperature}°</span>}
      >
        <span className="leading-7">How does it strike you?</span>
      </Heading>
      <div className="flex gap-4 pb-7 pl-2">
        <div className="relative w-10 shrink-0 rounded-full outline-offset-2 outline-accent has-focus-visible:outline-2">
          <div className="absolute -bottom-7 size-10 rounded-full border border-line-strong bg-sunken" />
          <div className="absolute inset-x-2.5 -top-1.5 -bottom-0 rounded-t-full border border-b-0 border-line-strong bg-sunken" />
          <div
            className="absolute -bottom-6 left-1 size-8 rounded-full"
            style={{ background: mercury }}
          />
          <div
            className="absolute inset-x-3.5 -bottom-1 rounded-t-full transition-[height] duration-100"
            style={{ height: `calc(${level}% + 4px)`, background: mercury }}
          />
          <div
            className="absolute inset-x-1 h-2.5 translate-y-1/2 rounded-full border border-line-strong bg-raised shadow-card transition-[bottom] duration-100"
            style={{ bottom: `${level}%` }}
          />
          <input
            type="range"
            aria-label="Temperature"
            aria-valuetext={isSet ? `${temperature}, ${zone}: ${meaning}` : 'Not set'}
            aria-orientation="vertical"
            value={level}
            onChange={(event) => set(event.currentTarget.valueAsNumber)}
            className="absolute -top-2 h-[calc(100%+1rem)] w-full cursor-ns-resize touch-none opacity-0 [direction:rtl] [writing-mode:vertical-lr]"
          />
        </div>
        <div role="group" aria-label="Zones" className="flex min-w-0 flex-1 flex-col-reverse">
          {ZONES.map((each, at) => (
            <button
              key={each.zone}
              type="button"
              aria-pressed={isSet && each.zone === zone}
              data-name={each.zone}
              onClick={() => pick(each)}
              className={cx(
                'flex h-8 cursor-pointer items-center gap-2 rounded-md px-2.5 text-muted transition-colors hover:bg-hover aria-pressed:bg-active aria-pressed:text-ink pointer-coarse:h-9',
              )}
            >
              <span className="font-medium capitalize">{each.zone}</span>
              <span className="flex-1 truncate text-left text-xs">{each.meaning}</span>
              <Key>{at + 1}</Key>
            </button>
          ))}
        </div>
      </div>
      {isSet && (
        <>
          <Heading>{level >= 50 ? 'What warms you to it?' : 'What leaves you cold?'}</Heading>
          <Chips label="What drove it" options={DRIVERS} chosen={drivers} onChange={setDrivers} />
        </>
      )}
    </Frame>
  );
}
