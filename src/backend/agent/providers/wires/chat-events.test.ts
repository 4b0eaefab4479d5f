import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinTextEvents } from './chat-events.ts';

const event = (delta) => `data: ${JSON.stringify({ choices: [{ delta }] })}`;

/** The text, with every other event in its place. */
function meaningOf(stream) {
  const events = stream.split(/\r?\n\r?\n/).filter(Boolean);
  return events
    .map((line) =>
      line.includes('"content"') ? JSON.parse(line.slice(6)).choices[0].delta.content : `<${line}>`,
    )
    .join('');
}

test('the stream means the same wherever the network splits it', async () => {
  const events = fc.array(
    fc.oneof(
      fc.string({ unit: 'grapheme' }).map((content) => event({ content })),
      fc.constantFrom(event({ reasoning: 'hm' }), ': ping', 'data: {broken', 'data: [DONE]'),
    ),
  );
  const property = fc.asyncProperty(
    events,
    fc.constantFrom('\n\n', '\r\n\r\n'),
    fc.integer({ min: 1, max: 300 }),
    async (lines, gap, size) => {
      const bytes = Buffer.from(lines.join(gap));
      const reads = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.subarray(index * size, (index + 1) * size),
      );
      expect(meaningOf(await text(joinTextEvents(Readable.from(reads))))).toBe(
        meaningOf(bytes.toString()),
      );
    },
  );
  await fc.assert(property, { seed: 1 });
});

test('text events of one read become one event', async () => {
  const read = Buffer.from(`${event({ content: 'a' })}\n\n${event({ content: 'b' })}\n\n`);
  expect(await text(joinTextEvents(Readable.from([read])))).toBe(`${event({ content: 'ab' })}\n\n`);
});
