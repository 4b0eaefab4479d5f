import { basename } from 'node:path';
import { openBackend, startFactoryWorker } from '../../backend/backend.ts';
import type { Backend } from '../../backend/backend.ts';
import { AppError, parseInput } from '../../backend/base/errors.ts';
import { specFrom } from '../../backend/factory/pipelines/config.ts';
import { pipelineInBrief, pipelineInFull } from '../../backend/factory/pipelines/pipeline-text.ts';
import {
  createPipeline,
  getPipeline,
  listPipelines,
  pipelineIdOf,
} from '../../backend/factory/pipelines/pipelines.ts';
import { readPipelineRow } from '../../backend/factory/pipelines/records.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { isWorkerAlive } from '../../backend/store/worker.ts';
import { NewPipeline } from '../../contracts/pipeline.ts';
import type { LogLine, Pipeline } from '../../contracts/pipeline.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { stopRequested } from '../stopping.ts';

interface CreateOptions extends OutputOptions {
  spec?: string;
  existing?: string;
  name?: string;
  platform?: string;
  template?: string;
  priority?: string;
  baseUrl?: string;
  wait?: boolean;
}

function nameOf({ name, spec, existing }: CreateOptions): string {
  if (name) return name;
  const source = spec ?? existing?.split(' ').at(-1);
  if (!source) {
    throw new AppError(
      'BAD_REQUEST',
      'Give a description, a server to audit with --existing, or a --name.',
    );
  }
  const url = /^https?:/i.test(source) ? URL.parse(source) : null;
  return url?.hostname ?? basename(source).replace(/^example:|\.\w+$/g, '');
}

/** Works until the pipeline needs a person, printing its log. A stop leaves the rest to the next worker. */
async function seeToGate(backend: Backend, id: string): Promise<void> {
  const { db, events } = backend.store;
  const stopPrinting = events.on(({ type, pipelineId, data }) => {
    if (type !== 'pipeline.log' || pipelineId !== id) return;
    const { stage, text } = data as LogLine;
    printNote(`${stage.padEnd(12)}${text}`);
  });
  await using _worker = await startFactoryWorker(backend);
  const resting = async (): Promise<true | undefined> => {
    const { hasWork, status } = await readPipelineRow(db, id);
    return !hasWork || status !== 'active' || undefined;
  };
  await Promise.race([
    events.waitUntil(id, resting, new AbortController().signal),
    stopRequested(),
  ]);
  await events.catchUp();
  stopPrinting();
}

export async function create(options: CreateOptions): Promise<void> {
  const { spec, existing, baseUrl, template, priority, wait } = options;
  const name = nameOf(options);
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const owner = await localOwner(store);
  const config = {
    spec: spec && specFrom(spec, process.cwd(), backend.config.paths),
    existing,
    baseUrl,
  };
  const wanted = { name, platform: options.platform ?? name, template, priority, config };
  const { id } = await createPipeline(store, owner, parseInput(NewPipeline, wanted));
  if (wait) await seeToGate(backend, id);
  else if (!(await isWorkerAlive(store.db)))
    printNote('Its work starts when GooseFactory next runs.');

  const pipeline = await getPipeline(store, owner, id);
  printResult(options, pipeline, wait ? pipelineInFull(pipeline) : pipelineInBrief(pipeline));
  const { hasBlockers, isWorking } = pipeline.progress;
  if (wait && (hasBlockers || isWorking || pipeline.status === 'failed')) process.exitCode = 1;
}

export async function list(options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  const pipelines: Pipeline[] = [];
  for (let page = 1, hasNext = true; hasNext; page++) {
    const { items, pagination } = await listPipelines(backend.store, owner, { page, limit: 100 });
    pipelines.push(...items);
    ({ hasNext } = pagination);
  }
  printResult(
    options,
    pipelines,
    pipelines.map(pipelineInBrief).join('\n') || 'There are no pipelines.',
  );
}

export async function show(idOrSlug: string, options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const pipeline = await getPipeline(
    store,
    await localOwner(store),
    await pipelineIdOf(store, idOrSlug),
  );
  printResult(options, pipeline, pipelineInFull(pipeline));
}
