import * as z from 'zod';
import type { Actor } from '../../../contracts/identity.ts';
import type { Queue } from '../../decisions/answering.ts';
import type { Caller } from '../../extensions/builtins/built-in.ts';
import { pipelineIdOf } from '../pipelines/pipelines.ts';
import { readPipelineRow } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';

/** The factory, and who is asking. */
export interface Desk extends Queue {
  actor: Actor;
}

export type OpenDesk = (caller: Caller) => Promise<Desk>;

export const PipelineId: z.ZodString = z.string().describe("The pipeline's id or slug");

export function limitOf(usual: number): z.ZodType<number, number | undefined> {
  return z
    .number()
    .min(1)
    .default(usual)
    .transform((limit) => Math.min(100, Math.floor(limit)));
}

export async function pipelineAt({ store }: Desk, idOrSlug: string): Promise<PipelineRow> {
  return readPipelineRow(store.db, await pipelineIdOf(store, idOrSlug));
}
