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

export function isTextField(target: EventTarget | null): boolean {
  return (
    target instanceof Element &&
    target.matches('textarea, select, input:not([type=checkbox], [type=radio])')
  );
}
