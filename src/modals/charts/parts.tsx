// What the charts share: colours, numbers, a legend, and marks that tell their value.
import type { ReactNode, SVGAttributes } from 'react';

const PALETTE = [
  'light-dark(#5157d6, #8d93ff)',
  'light-dark(#0f9488, #3fcdbb)',
  'light-dark(#c97a06, #f2b34c)',
  'light-dark(#cf4180, #f584b5)',
  'light-dark(#2a86d1, #62b5f7)',
  'light-dark(#5f9421, #9bce5a)',
  'light-dark(#9351c9, #c594f0)',
  'light-dark(#d4552d, #fb9070)',
  'light-dark(#667085, #a3abbb)',
  'light-dark(#8d6e3f, #d2b88c)',
];
/** The mean width of a character in the charts' 11 px type. */
export const CHARACTER_PX = 6.2;

const EXACT = new Intl.NumberFormat('en', { maximumSignificantDigits: 15 });
const BRIEF = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });
const SHARE = new Intl.NumberFormat('en', { style: 'percent', maximumFractionDigits: 1 });

export const colourAt = (index: number): string => PALETTE[index % PALETTE.length] ?? '';
export const exact = (value: number): string => EXACT.format(value);
export const brief = (value: number): string =>
  Math.abs(value) < 10_000 ? exact(Number(value.toPrecision(6))) : BRIEF.format(value);
export const share = (part: number, whole: number): string => SHARE.format(part / whole);

/** Cuts a label to a width. Its mark and the table have all of it. */
export function fitted(text: string, width: number): string {
  const room = Math.floor(width / CHARACTER_PX);
  const characters = Array.from(text);
  if (characters.length <= room) return text;
  return room < 2 ? '' : `${characters.slice(0, room - 1).join('')}…`;
}

export interface Table {
  columns: string[];
  rows: (string | number | null)[][];
}

export interface Drawing {
  title: string;
  subtitle?: string;
  table: Table;
  draw(width: number): ReactNode;
}

export function Legend({ entries }: { entries: { label: string; colour: string }[] }): ReactNode {
  return (
    <ul className="mt-2 flex flex-wrap justify-center gap-x-4 gap-y-1 text-xs">
      {entries.map(({ label, colour }, at) => (
        <li key={at} className="flex min-w-0 items-center gap-1.5 wrap-anywhere">
          <span className="size-2.5 shrink-0 rounded-sm" style={{ background: colour }} />
          {label}
        </li>
      ))}
    </ul>
  );
}

/** A mark in it with `data-tip` shows that text under the pointer. */
export function Canvas(
  props: SVGAttributes<SVGSVGElement> & { width: number; height: number },
): ReactNode {
  return (
    <svg
      aria-hidden
      className="mx-auto block overflow-visible fill-muted text-[11px] tabular-nums"
      {...props}
    />
  );
}

/** One notation for a whole axis, and a short one only while its labels still differ. */
export function tickFormat(ticks: number[]): (value: number) => string {
  const isLarge = ticks.some((tick) => Math.abs(tick) >= 10_000);
  return isLarge && new Set(ticks.map(BRIEF.format)).size === ticks.length ? BRIEF.format : exact;
}
