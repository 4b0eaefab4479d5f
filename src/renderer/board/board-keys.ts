import type { KeyboardEvent } from 'react';
import { toastFailure } from '../ui/toast.tsx';
import { cards } from './cards.ts';
import { type Grouping, type Lane, laneKeyOf } from './grouping.ts';

const STEPS: Record<string, [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function moveFocus(board: Element, card: HTMLElement, across: number, down: number): void {
  const columns = [...board.querySelectorAll('[data-lane]')]
    .map((lane) => [...lane.querySelectorAll<HTMLElement>('[data-pipeline]')])
    .filter((column) => column.length > 0);
  const at = columns.findIndex((column) => column.includes(card));
  const row = (columns[at]?.indexOf(card) ?? 0) + down;
  const column = columns[at + across];
  column?.[Math.min(row, column.length - 1)]?.focus();
}

/** The arrows go from card to card. With Shift, left and right move the card. */
export function handleBoardKey(event: KeyboardEvent, lanes: Lane[], grouping: Grouping): void {
  const card = event.target as HTMLElement;
  const pipeline = cards.get()?.get(card.dataset.pipeline ?? '');
  const step = STEPS[event.key];
  if (!pipeline || !step || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const [across, down] = step;
  if (!event.shiftKey) return moveFocus(event.currentTarget, card, across, down);
  const lane = lanes[lanes.findIndex(({ key }) => key === laneKeyOf(pipeline, grouping)) + across];
  if (lane && across !== 0 && !event.repeat) toastFailure(lane.take(pipeline));
}
