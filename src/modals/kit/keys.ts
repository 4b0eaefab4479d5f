import { useLayoutEffect, useRef } from 'react';
import { useReview } from './review.tsx';

export type Shortcuts = Record<string, (() => unknown) | false | undefined>;

export function isTyping(target: EventTarget | null): target is HTMLElement {
  return target instanceof HTMLElement && target.matches('textarea, select, input[type=text]');
}

function chordOf({ ctrlKey, metaKey, key }: KeyboardEvent): string {
  return `${ctrlKey || metaKey ? 'mod+' : ''}${key.toLowerCase()}`;
}

/** A control's own keys stay its own. */
function belongsToControl({ target }: KeyboardEvent, chord: string): boolean {
  if (isTyping(target)) return chord !== 'mod+enter';
  const within = (selector: string): boolean =>
    target instanceof Element && target.matches(selector);
  if (chord === 'enter' || chord === ' ') return within('button, input');
  return chord.startsWith('arrow') && within('input:not([type=checkbox]), [data-scrolls]');
}

/** Keys such as `a`, `arrowleft` and `mod+enter`, while the review can be edited. */
export function useKeys(shortcuts: Shortcuts): void {
  const { meter, isEditable } = useReview();
  const latest = useRef(shortcuts);
  useLayoutEffect(() => void (latest.current = shortcuts));
  useLayoutEffect(() => {
    if (!isEditable) return undefined;
    const onKey = (event: KeyboardEvent): void => {
      const chord = chordOf(event);
      const action = Object.hasOwn(latest.current, chord) && latest.current[chord];
      const isTaken = event.defaultPrevented || event.altKey || event.isComposing;
      if (!action || isTaken || belongsToControl(event, chord)) return;
      event.preventDefault();
      // A key held down must not answer one card after another.
      if (event.repeat) return;
      meter.noteInteraction();
      action();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [meter, isEditable]);
}

/** The keys 1 to 9, and 0 for the tenth. */
export function byDigit<Value>(values: readonly Value[], pick: (value: Value) => void): Shortcuts {
  return Object.fromEntries(
    values.slice(0, 10).map((value, at) => [(at + 1) % 10, () => pick(value)]),
  );
}
