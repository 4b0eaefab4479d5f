import type { PointerEvent as ReactPointerEvent } from 'react';

export interface Offset {
  x: number;
  y: number;
}

/** Follows a mouse, a pen or a finger from a press. `onEnd` gets nothing if it was interrupted. */
export function followDrag(
  start: ReactPointerEvent,
  onMove: (offset: Offset, event: PointerEvent) => void,
  onEnd: (offset?: Offset) => void,
): void {
  if (start.button !== 0) return;
  const over = new AbortController();
  const { clientX, clientY, pointerId } = start;
  const on = (type: 'pointermove' | 'pointerup' | 'pointercancel'): void =>
    addEventListener(
      type,
      (event) => {
        if (event.pointerId !== pointerId) return;
        const offset = { x: event.clientX - clientX, y: event.clientY - clientY };
        if (type === 'pointermove') return onMove(offset, event);
        over.abort();
        onEnd(type === 'pointerup' ? offset : undefined);
      },
      { signal: over.signal },
    );
  on('pointermove');
  on('pointerup');
  on('pointercancel');
}
