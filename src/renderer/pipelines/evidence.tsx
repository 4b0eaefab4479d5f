import type { ReactNode } from 'react';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Timeline } from './activity.tsx';
import { Assets } from './assets.tsx';
import { BuildDiff } from './build-diff.tsx';
import { Tests } from './test-report.tsx';
import { usePipeline } from './use-pipeline.ts';

export function Evidence({ pipeline, tab }: { pipeline: Pipeline; tab: string }): ReactNode {
  if (tab === 'diff') return <BuildDiff pipeline={pipeline} />;
  if (tab === 'tests') return <Tests pipeline={pipeline} />;
  if (tab === 'assets') return <Assets pipeline={pipeline} />;
  return <Timeline pipelineId={pipeline.id} />;
}

export default function EvidenceOf(props: { pipelineId: string; tab: string }): ReactNode {
  return (
    <Loaded what="the pipeline" reading={usePipeline(props.pipelineId)}>
      {(pipeline) => <Evidence pipeline={pipeline} tab={props.tab} />}
    </Loaded>
  );
}
