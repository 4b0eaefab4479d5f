import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitPanes, LIMITS, RAIL } from './layout.ts';

const width = ({ least, most }) => fc.option(fc.integer({ min: least, max: most }));

test('from 900 pixels up, any choice of panes leaves the middle its room and the queue open', () => {
  const wanted = fc.record({
    sidebar: width(LIMITS.sidebar),
    panel: width(LIMITS.panel),
    queue: width(LIMITS.queue),
  });
  fc.assert(
    fc.property(fc.integer({ min: 900, max: 2500 }), wanted, (total, widths) => {
      const { sidebar, panel, queue, hasMain } = fitPanes(total, widths);
      const taken = (sidebar ?? RAIL) + (queue ?? RAIL) + (hasMain ? (panel ?? 0) : 0);
      expect(total - taken).toBeGreaterThanOrEqual(380);
      expect([queue === null, panel === null]).toEqual([
        widths.queue === null,
        widths.panel === null,
      ]);
    }),
    { seed: 7 },
  );
});
