import * as z from 'zod';

export const STAGES = [
  'intake',
  'scaffolding',
  'building',
  'testing',
  'review',
  'staging',
  'production',
  'published',
] as const;

export const PipelineStage = z.enum(STAGES).meta({ id: 'PipelineStage' });
export type PipelineStage = z.infer<typeof PipelineStage>;

export const DeployTarget = z.enum(['staging', 'production']).meta({ id: 'DeployTarget' });
export type DeployTarget = z.infer<typeof DeployTarget>;

export function isDeployTarget(stage: PipelineStage): stage is DeployTarget {
  return stage === 'staging' || stage === 'production';
}

export function isGate(stage: PipelineStage): boolean {
  return stage === 'review' || isDeployTarget(stage);
}
