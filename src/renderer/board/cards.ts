import { getPipeline, listPipelines } from '../../client/generated/index.ts';
import { dataOf, pageOf } from '../../client/replies.ts';
import type { Page } from '../../contracts/common.ts';
import type { ServerEvent } from '../../contracts/events.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { subscribe } from '../api/events.ts';
import { createStore } from '../lib/store.ts';

type Cards = ReadonlyMap<string, Pipeline>;

/** Every pipeline but the archived. A card keeps its identity until its own pipeline changes. */
export const cards = createStore<Cards | undefined>(undefined);
export const loadFailure = createStore<unknown>(null);

/** What was heard during the latest load, which is newer than the list. Null is a removal. */
let heard: Map<string, Pipeline | null> | undefined;

function withChanges(before: Cards, changes: Iterable<[string, Pipeline | null]>): Cards {
  const after = new Map(before);
  for (const [id, pipeline] of changes) {
    if (pipeline && pipeline.status !== 'archived') after.set(id, pipeline);
    else after.delete(id);
  }
  return after;
}

function put(id: string, pipeline: Pipeline | null): void {
  heard?.set(id, pipeline);
  cards.update((known) => known && withChanges(known, [[id, pipeline]]));
}

function readPage(page: number): Promise<Page<Pipeline>> {
  // The oldest first, so that a new pipeline does not shift the pages.
  return pageOf(listPipelines({ query: { page, limit: 100, sort: 'created_at' } }));
}

export async function loadCards(): Promise<void> {
  const news = (heard = new Map());
  try {
    const first = await readPage(1);
    const length = first.pagination.totalPages - 1;
    const rest = await Promise.all(Array.from({ length }, (_, at) => readPage(at + 2)));
    if (heard !== news) return;
    const listed = [first, ...rest].flatMap(({ items }) => items);
    cards.set(withChanges(new Map(listed.map((pipeline) => [pipeline.id, pipeline])), news));
    loadFailure.set(null);
  } catch (error) {
    if (heard === news) loadFailure.set(error);
  } finally {
    if (heard === news) heard = undefined;
  }
}

async function reread(pipelineId: string): Promise<void> {
  const before = cards.get()?.get(pipelineId);
  const pipeline = await dataOf(getPipeline({ path: { pipelineId } }));
  if (cards.get()?.get(pipelineId) === before) put(pipelineId, pipeline);
}

function hearPipeline({ type, data }: ServerEvent): void {
  if ('pipeline' in data) put(data.pipeline.id, data.pipeline);
  else if (type === 'pipeline.deleted') put(data.pipelineId, null);
}

/** A deadline, or a changed description, marks a card with no change to its pipeline. */
function hearTask(event: ServerEvent): void {
  const { type, data } = event;
  const isDeadline = type === 'task.sla_warning' || type === 'task.sla_breached';
  const isDrift = type === 'task.created' && data.task.context.kind === 'drift';
  const pipelineId = isDeadline ? data.pipelineId : isDrift && data.task.pipelineId;
  if (pipelineId) reread(pipelineId).catch(console.warn);
}

/** Returns the way to stop. */
export function followCards(): () => void {
  const stops = [
    subscribe('pipeline:*', { onEvent: hearPipeline, onLive: () => void loadCards() }),
    subscribe('tasks:*', { onEvent: hearTask }),
  ];
  return () => stops.forEach((stop) => stop());
}
