import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fitInto, readPlacement } from './placement.ts';

const screen = { x: 0, y: 30, width: 1440, height: 870 };

test('a window that fits stays where it is', () => {
  const bounds = { x: 100, y: 80, width: 1000, height: 700 };
  expect(fitInto(screen, bounds)).toEqual(bounds);
});

test('a window from a monitor that is gone comes into view', () => {
  expect(fitInto(screen, { x: -2400, y: 1500, width: 2200, height: 700 })).toEqual({
    x: 0,
    y: 200,
    width: 1440,
    height: 700,
  });
});

test('the title bar stays in reach on a screen smaller than the window', () => {
  const small = { x: 0, y: 0, width: 800, height: 500 };
  expect(fitInto(small, { x: 50, y: 50, width: 1000, height: 700 })).toMatchObject({ x: 0, y: 0 });
});

test.each(['', '{"bounds":', 'null', '{"bounds":{"x":"1"},"isMaximized":false}'])(
  'a damaged file reads as no placement: %j',
  (content) => {
    const folder = mkdtempSync(join(tmpdir(), 'placement-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'window.json'), content);
    expect(readPlacement(join(folder, 'window.json'))).toBeUndefined();
  },
);
