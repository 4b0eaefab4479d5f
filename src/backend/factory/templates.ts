import type {
  PipelineConfig,
  PipelineTemplate,
  PipelineTemplateConfig,
  ValidationRule,
} from '../../contracts/pipeline.ts';
import { isDeployTarget, STAGES } from '../../contracts/stage.ts';
import type { PipelineStage } from '../../contracts/stage.ts';

/** A rule, and the stage that it guards the entry of. */
type Rule = { before: PipelineStage } & (
  | { type: 'tests_passing'; config: Record<string, never> }
  | { type: 'required_asset'; config: { assetType: 'docs'; name: string } }
  | { type: 'test_coverage'; config: { minPercent: number } }
  | { type: 'approval_count'; config: { count: number } }
);

interface Template {
  name: string;
  description: string;
  stages: readonly PipelineStage[];
  rules: Rule[];
}

const FOR_REVIEW: Rule[] = [
  { before: 'review', type: 'tests_passing', config: {} },
  { before: 'review', type: 'required_asset', config: { assetType: 'docs', name: 'README.md' } },
];

const TEMPLATES: Record<PipelineTemplate, Template> = {
  'mcp-server-standard': {
    name: 'Standard',
    description: 'Review, staging and production, each behind a gate.',
    stages: STAGES,
    rules: FOR_REVIEW,
  },
  'mcp-server-minimal': {
    name: 'Minimal',
    description: 'One review, and then it is published. Nothing is deployed.',
    stages: STAGES.filter((stage) => !isDeployTarget(stage)),
    rules: [],
  },
  'mcp-server-enterprise': {
    name: 'Enterprise',
    description: 'Also needs 80% of operations exercised, and two approvers for production.',
    stages: STAGES,
    rules: [
      ...FOR_REVIEW,
      { before: 'review', type: 'test_coverage', config: { minPercent: 80 } },
      { before: 'production', type: 'approval_count', config: { count: 2 } },
    ],
  },
};

const AUDIT_STAGES: PipelineStage[] = ['intake', 'testing', 'review', 'published'];

export interface Shape {
  template: PipelineTemplate;
  config: PipelineConfig;
}

export function isAudit({ config }: Shape): boolean {
  return config.existing !== undefined && !config.manual;
}

export function stagesOf(shape: Shape): readonly PipelineStage[] {
  return isAudit(shape) ? AUDIT_STAGES : TEMPLATES[shape.template].stages;
}

export function stageAfter(shape: Shape, stage: PipelineStage): PipelineStage | undefined {
  return stagesOf(shape).find((each) => STAGES.indexOf(each) > STAGES.indexOf(stage));
}

/** Rules about tests and assets are about what we build. */
export function rulesBefore(shape: Shape, stage: PipelineStage): Rule[] {
  const isBuiltHere = !shape.config.manual && !isAudit(shape);
  return TEMPLATES[shape.template].rules.filter(
    ({ before, type }) => before === stage && (isBuiltHere || type === 'approval_count'),
  );
}

export function asValidationRule({ before, type, config }: Rule): ValidationRule {
  return { type, config: { ...config, stage: before } };
}

export function listTemplates(): PipelineTemplateConfig[] {
  return Object.entries(TEMPLATES).map(([id, { name, description, stages, rules }]) => ({
    id: id as PipelineTemplate,
    name,
    description,
    stages: [...stages],
    defaultConfig: { tools: 'auto', useModel: true },
    requiredAssets: rules.flatMap((rule) =>
      rule.type === 'required_asset' ? rule.config.assetType : [],
    ),
    validationRules: rules.map(asValidationRule),
  }));
}
