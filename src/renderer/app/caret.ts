const REST_AFTER_MS = 10_000;

/** A blinking caret redraws the window twice a second, which is most of what an idle app costs. */
export function restCaretWhenIdle(): void {
  const { style } = document.documentElement;
  let timer: ReturnType<typeof setTimeout> | undefined;
  function wake(): void {
    style.removeProperty('caret-animation');
    clearTimeout(timer);
    timer = setTimeout(() => style.setProperty('caret-animation', 'manual'), REST_AFTER_MS);
  }
  for (const type of ['keydown', 'focusin']) addEventListener(type, wake, { capture: true });
  wake();
}
