import type { KeyboardEvent as ReactKeyboardEvent } from 'react';

const isMac = navigator.platform.startsWith('Mac');

/** The name of the key that `hasModifier` looks for. */
export const MODIFIER = isMac ? '⌘' : 'Ctrl';

export function hasModifier(event: { ctrlKey: boolean; metaKey: boolean }): boolean {
  return isMac ? event.metaKey : event.ctrlKey;
}

/** Safari ends a composition before its last keydown, which only key code 229 gives away. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === 229;
}

/** Enter sends the form, and Shift+Enter starts a new line. */
export function submitOnEnter(event: ReactKeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key !== 'Enter' || event.shiftKey || isComposing(event.nativeEvent)) return;
  event.preventDefault();
  event.stopPropagation();
  event.currentTarget.form?.requestSubmit();
}

export function isTextField(target: EventTarget | null): boolean {
  return (
    target instanceof Element &&
    target.matches('textarea, select, input:not([type=checkbox], [type=radio])')
  );
}
