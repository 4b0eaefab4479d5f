import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import * as z from 'zod';

export const SMALLEST = { width: 900, height: 600 };
const USUAL = { width: 1360, height: 860 };

const Bounds = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() });
export type Bounds = z.infer<typeof Bounds>;

const Placement = z.object({ bounds: Bounds, isMaximized: z.boolean() });
export type Placement = z.infer<typeof Placement>;

/** A missing or damaged file costs only the window's last position. */
export function readPlacement(path: string): Placement | undefined {
  try {
    return Placement.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function writePlacement(path: string, placement: Placement): void {
  try {
    writeFileSync(`${path}.new`, JSON.stringify(placement));
    renameSync(`${path}.new`, path);
  } catch (error) {
    console.error("The window's position could not be saved.", error);
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

/** Moves and shrinks bounds into a screen, which may not be the one that they were saved on. */
export function fitInto(screen: Bounds, bounds: Bounds): Bounds {
  const width = clamp(bounds.width, SMALLEST.width, screen.width);
  const height = clamp(bounds.height, SMALLEST.height, screen.height);
  const x = clamp(bounds.x, screen.x, screen.x + screen.width - width);
  const y = clamp(bounds.y, screen.y, screen.y + screen.height - height);
  return { x, y, width, height };
}

export function centredIn(screen: Bounds): Bounds {
  const x = screen.x + Math.round((screen.width - USUAL.width) / 2);
  const y = screen.y + Math.round((screen.height - USUAL.height) / 2);
  return { x, y, ...USUAL };
}
