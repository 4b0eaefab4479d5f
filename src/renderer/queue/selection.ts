import { createStore } from '../lib/store.ts';

export const selectedTaskId = createStore<string | null>(null);
/** The task in the context panel, which is closed while this is null. */
export const panelTaskId = createStore<string | null>(null);
/** The panel shows its modal tab, and goes on doing so from task to task until it is closed. */
export const isReviewing = createStore(false);
panelTaskId.subscribe(() => panelTaskId.get() ?? isReviewing.set(false));
/** Set until a modal has taken the focus. */
export const wantsModalFocus = createStore(false);
panelTaskId.subscribe(() => wantsModalFocus.set(false));
/** The tasks ticked for a batch. */
export const tickedIds = createStore<ReadonlySet<string>>(new Set());

let listedIds: string[] = [];
/** What was listed when the person last chose a task. Nothing newer is ever selected for them. */
let knownIds = new Set<string>();

export function setListedIds(ids: string[]): void {
  listedIds = ids;
}

function show(taskId: string | null): void {
  selectedTaskId.set(taskId);
  if (taskId && panelTaskId.get()) panelTaskId.set(taskId);
}

export function selectTask(taskId: string): void {
  knownIds = new Set(listedIds);
  show(taskId);
}

/** Selects a task and opens its details. The focus stays where it is. */
export function showTask(taskId: string): void {
  selectTask(taskId);
  panelTaskId.set(taskId);
}

export function reviewTask(taskId: string): void {
  showTask(taskId);
  isReviewing.set(true);
  wantsModalFocus.set(true);
}

export function moveSelection(step: 1 | -1): void {
  const at = listedIds.indexOf(selectedTaskId.get() ?? '');
  const next = listedIds[at < 0 ? 0 : at + step];
  if (next) selectTask(next);
}

/** Call before an answer is sent. Call its result after, to move on to the task's neighbour. */
export function planMoveFrom(taskId: string): () => void {
  if (selectedTaskId.get() !== taskId) return () => {};
  const known = listedIds.filter((id) => id === taskId || knownIds.has(id));
  const at = known.indexOf(taskId);
  const neighbour = known[at + 1] ?? known[at - 1] ?? null;
  return () => {
    if (selectedTaskId.get() === taskId) show(neighbour);
  };
}

export function toggleTick(taskId: string): void {
  const ids = new Set(tickedIds.get());
  if (!ids.delete(taskId)) ids.add(taskId);
  tickedIds.set(ids);
}
