import type { ReactNode } from 'react';
import type { PageProps } from '../app/pages.ts';
import { PipelineScreen } from '../pipelines/pipeline-screen.tsx';
import { Board } from './board.tsx';

/** All pipelines, or the one whose id follows in the address. */
export default function BoardPage({ section }: PageProps): ReactNode {
  return section ? <PipelineScreen key={section} pipelineId={section} /> : <Board />;
}
