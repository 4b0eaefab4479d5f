export const LIMITS = {
  sidebar: { least: 180, usual: 232, most: 400 },
  panel: { least: 300, usual: 380, most: 800 },
  queue: { least: 280, usual: 340, most: 600 },
};
export type PaneName = keyof typeof LIMITS;

/** The width of a collapsed pane. */
export const RAIL = 44;
/** Narrower than this, one pane shows at a time. It is Tailwind's `sm`. */
const PHONE_BELOW = 640;
const LEAST_MAIN = 380;

/** Null is a pane that is collapsed or, for the panel, closed. */
export type Widths = Record<PaneName, number | null>;

export interface Layout extends Widths {
  /** False when the panel has taken its place. */
  hasMain: boolean;
}

export function isPhone(total: number): boolean {
  return total > 0 && total < PHONE_BELOW;
}

export function clampWidth(name: PaneName, width: number): number {
  return Math.round(Math.min(Math.max(width, LIMITS[name].least), LIMITS[name].most));
}

/** Null if the panes leave the middle too little, even at their narrowest. */
function squeeze(total: number, wanted: Widths): Widths | null {
  const widths = { ...wanted };
  let excess =
    (wanted.sidebar ?? RAIL) + (wanted.panel ?? 0) + (wanted.queue ?? RAIL) + LEAST_MAIN - total;
  for (const name of ['sidebar', 'panel', 'queue'] as const) {
    const width = widths[name];
    if (width === null || excess <= 0) continue;
    const narrowed = Math.max(width - excess, LIMITS[name].least);
    widths[name] = narrowed;
    excess -= width - narrowed;
  }
  return excess <= 0 ? widths : null;
}

/** Panes never overlap: they narrow, then the sidebar folds, then the panel takes the middle. */
export function fitPanes(total: number, wanted: Widths): Layout {
  const fitted = squeeze(total, wanted) ?? squeeze(total, { ...wanted, sidebar: null });
  if (fitted) return { ...fitted, hasMain: true };
  if (wanted.panel !== null) {
    return { ...fitPanes(total, { ...wanted, panel: null }), panel: wanted.panel, hasMain: false };
  }
  return { sidebar: null, panel: null, queue: wanted.queue && LIMITS.queue.least, hasMain: true };
}

export function hasRoomForPanel(total: number): boolean {
  return fitPanes(total, { sidebar: null, panel: LIMITS.panel.least, queue: LIMITS.queue.least })
    .hasMain;
}
