import { expect, test } from 'vitest';
import { withCall, withMessage, withParts } from './history.ts';

const message = (position, toolCalls = []) => ({ id: `m${position}`, position, toolCalls });

test('a replayed message is not shown twice, nor one from before the loaded page', () => {
  const loaded = [message(5), message(6)];
  expect(withMessage(loaded, message(6))).toBe(loaded);
  expect(withMessage(loaded, message(2))).toBe(loaded);
  expect(withMessage(loaded, message(7))).toEqual([...loaded, message(7)]);
});

test('a late event does not reopen a finished call', () => {
  const done = { id: 'c', messageId: 'm1', status: 'succeeded', finishedAt: 'then' };
  const stale = { ...done, status: 'awaiting_approval', finishedAt: null };
  expect(withCall([message(1, [done])], stale)[0].toolCalls).toEqual([done]);
  expect(withCall([message(1, [stale])], done)[0].toolCalls).toEqual([done]);
});

test('streamed parts of one type are joined', () => {
  const part = (type, text) => ({ type, text });
  expect(withParts([part('reasoning', 'a')], [part('reasoning', 'b'), part('text', 'c')])).toEqual([
    part('reasoning', 'ab'),
    part('text', 'c'),
  ]);
});
