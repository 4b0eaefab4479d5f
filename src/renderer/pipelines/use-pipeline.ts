import type { SWRResponse } from 'swr';
import { getPipeline } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { PipelineDetail } from '../../contracts/pipeline.ts';
import { useLive } from '../api/use-live.ts';

export function usePipeline(pipelineId: string): SWRResponse<PipelineDetail> {
  return useLive(`pipeline:${pipelineId}`, ['pipeline', pipelineId], () =>
    dataOf(getPipeline({ path: { pipelineId } })),
  );
}
