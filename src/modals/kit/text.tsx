import type { ReactNode } from 'react';
import { splitAtHidden } from '../../contracts/hidden-characters.ts';

export function cx(...classes: (string | false | undefined)[]): string {
  return classes.filter(Boolean).join(' ');
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** A field that was left blank is left out of the feedback. */
export function filled(text: string | undefined): string | undefined {
  return text?.trim() || undefined;
}

export function filledOnly(texts: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(texts).flatMap(([key, text]) => (text.trim() ? [[key, text.trim()]] : [])),
  );
}

export function firstLine(text: string): string {
  return text.split('\n', 1).join();
}

export function toggled<Value>(values: readonly Value[], value: Value): Value[] {
  return values.includes(value) ? values.filter((other) => other !== value) : [...values, value];
}

/** Text under review, with each hidden character shown by its code. */
export function Literal({ text }: { text: string }): ReactNode {
  const mark =
    'rounded-sm bg-warning-soft px-0.5 font-mono text-[10px] text-warning ring ring-warning/40';
  return splitAtHidden(text).map((piece, at) =>
    at % 2 ? (
      <mark key={at} className={mark}>
        {piece}
      </mark>
    ) : (
      piece
    ),
  );
}
