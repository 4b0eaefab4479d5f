import { type ReactNode, useRef } from 'react';
import { cx } from '../ui/cx.ts';
import { clampWidth, LIMITS, type PaneName } from './layout.ts';
import { panes } from './panes.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

/** The edge of a pane that faces the middle. */
export function Resizer({ name, width }: { name: PaneName; width: number }): ReactNode {
  const grip = useRef({ x: 0, width });
  const direction = name === 'sidebar' ? 1 : -1;
  const resize = (to: number): void => panes[name].width.set(clampWidth(name, to));
  return (
    <div
      role="separator"
      aria-label={`Resize the ${name}`}
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={LIMITS[name].least}
      aria-valuemax={LIMITS[name].most}
      tabIndex={0}
      className={cx(
        'absolute inset-y-0 z-10 w-1 cursor-col-resize touch-none outline-none select-none hover:bg-accent/50 focus-visible:bg-accent',
        name === 'sidebar' ? '-right-0.5' : '-left-0.5',
      )}
      onPointerDown={(event) => {
        grip.current = { x: event.clientX, width };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
        resize(grip.current.width + direction * (event.clientX - grip.current.x));
      }}
      onDoubleClick={() => resize(LIMITS[name].usual)}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (step) resize(width + direction * step);
      }}
    />
  );
}
