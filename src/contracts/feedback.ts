import * as z from 'zod';
import { Id, JsonObject, Moment, PageQuery, sortBy, Timestamp } from './common.ts';
import { PipelineStage } from './stage.ts';

const Name = z.string().max(500);
const Names = z.array(Name).max(1000);
const Text = z.string().max(20_000);
const Count = z.number().min(0);
const Share = z.number().min(0).max(1);
const Percent = z.number().min(0).max(100);
const Score = z.number().min(1).max(10);
const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item).max(1000);

export const QualityDimension = z
  .enum([
    'code_quality',
    'design_aesthetics',
    'design_ux',
    'test_coverage',
    'documentation',
    'architecture',
    'error_handling',
    'performance',
    'security',
    'creativity',
    'completeness',
    'naming',
    'dx',
  ])
  .meta({ id: 'QualityDimension' });

const Verdict = z.enum(['approved', 'rejected', 'needs_work', 'deferred', 'skipped']);

const DecisionFeedback = z.object({
  decision: Verdict,
  reason: Text.optional(),
  severity: z.enum(['minor', 'moderate', 'major', 'critical']).optional(),
  blockers: listOf(Text).optional(),
  suggestions: listOf(Text).optional(),
  tags: Names.optional(),
});

const DimensionScore = z.object({
  dimension: QualityDimension,
  score: Score,
  weight: Count.optional(),
  comment: Text.optional(),
});

const FreeTextFeedback = z.object({ liked: Text, disliked: Text, generalNotes: Text }).partial();

const ComparisonFeedback = z.object({
  preferred: z.enum(['A', 'B', 'neither', 'both_good']),
  reason: Text.optional(),
  preferenceStrength: z.enum(['slight', 'moderate', 'strong', 'overwhelming']),
  winningFactors: Names.optional(),
  perDimension: listOf(
    z.object({ dimension: QualityDimension, winner: z.enum(['A', 'B', 'tie']) }),
  ).optional(),
  timeOnA_ms: Count.optional(),
  timeOnB_ms: Count.optional(),
});

const Annotation = z.object({
  type: z.enum(['praise', 'criticism', 'question', 'suggestion']),
  target: z
    .object({
      file: Name,
      lineStart: Count,
      lineEnd: Count,
      charStart: Count,
      charEnd: Count,
      selector: Name,
      region: Name,
    })
    .partial(),
  text: Text,
  severity: z.enum(['nit', 'minor', 'major', 'critical']).optional(),
  category: Name.optional(),
});

const ConfidenceFeedback = z.object({
  confidencePercent: Percent,
  zone: z.enum(['guess', 'educated_guess', 'confident', 'certain']),
  wouldDelegateToAI: z.boolean(),
  needsExpertReview: z.boolean(),
  lowConfidenceReason: Text.optional(),
  isTrainingExample: z.boolean().optional(),
});

const EstimationFeedback = z.object({
  estimate: z.union([Count, z.enum(['unknown', 'break'])]),
  context: Text.optional(),
  hoveredValues: listOf(Count).optional(),
});

const BatchDecision = z.object({
  itemId: Name,
  decision: z.enum(['approve', 'reject', 'love', 'skip']),
  timeMs: Count,
  flippedForDetails: z.boolean(),
});

const RetrospectiveNotes = listOf(
  z.object({ text: Text, priority: z.enum(['urgent', 'important', 'idea']).optional() }),
);

const RetrospectiveFeedback = z.object({
  start: RetrospectiveNotes,
  stop: RetrospectiveNotes,
  continue_: RetrospectiveNotes,
});

const RankingFeedback = z.object({
  finalRanking: Names,
  rankingChanges: Count,
  lockedItems: Names,
  expandedItems: Names,
  perItemNotes: z.record(Name, Text).optional(),
});

const ChecklistFeedback = z.object({
  checks: z.record(Name, z.boolean()),
  notes: z.record(Name, Text),
  checkOrder: Names,
  allClear: z.boolean(),
  completionRate: Share,
});

const TemperatureFeedback = z.object({
  temperature: Percent,
  zone: z.enum(['freezing', 'cold', 'lukewarm', 'warm', 'hot', 'blazing']),
  drivers: Names,
  dragJourney: z.array(Percent).max(10_000),
});

export const FeedbackPayload = z
  .object({
    decision: DecisionFeedback,
    scores: listOf(DimensionScore),
    freeText: FreeTextFeedback,
    comparison: ComparisonFeedback,
    annotations: listOf(Annotation),
    confidence: ConfidenceFeedback,
    estimation: EstimationFeedback,
    batchDecisions: listOf(BatchDecision),
    retrospective: RetrospectiveFeedback,
    ranking: RankingFeedback,
    checklist: ChecklistFeedback,
    temperature: TemperatureFeedback,
    custom: JsonObject,
  })
  .partial()
  .refine((payload) => Object.values(payload).some(Boolean), 'It holds no known kind of feedback')
  .meta({ id: 'FeedbackPayload' });
export type FeedbackPayload = z.infer<typeof FeedbackPayload>;

const Dwellings = listOf(z.object({ target: Name, durationMs: Count }));

/** What a page did not measure is left out, and never filled in with a zero. */
export const ModalMetrics = z
  .object({
    timeToFirstInteractionMs: Count,
    timeToDecisionMs: Count,
    fieldsModified: Names,
    scrollDepth: Share,
    revisits: Count,
    totalInteractions: Count,
    viewportSize: z.object({ width: Count, height: Count }),
    deviceType: z.enum(['desktop', 'mobile']),
    hoverJourney: Dwellings,
    hesitationPoints: Dwellings,
  })
  .partial()
  .meta({ id: 'ModalMetrics' });

const EnrichedMeta = z.object({
  timeOfDay: z.enum(['morning', 'afternoon', 'evening', 'night']),
  dayOfWeek: Name,
  sessionFatigue: Count,
  concurrentModals: Count,
  extractedThemes: Names.optional(),
  sentiment: z.number().min(-1).max(1).optional(),
  actionableItems: listOf(Text).optional(),
  predictionDelta: z.number().optional(),
});
export type EnrichedMeta = z.infer<typeof EnrichedMeta>;

export const WorkProductRef = z
  .object({
    type: z.enum([
      'mcp_server',
      'code_module',
      'design',
      'test_suite',
      'documentation',
      'pipeline_config',
      'tool_call',
      'extension',
      'agent_run',
    ]),
    id: Name,
    version: Name,
    path: Name.optional(),
    summary: Text,
    bubaConfidence: Share.meta({ description: 'The chance of approval; 0.5 when none is known.' }),
    bubaScorePrediction: Score.optional(),
    generationContext: z.object({
      promptHash: Name,
      memorySnapshot: Names,
      modelUsed: Name,
      generationTimeMs: Count,
      iterationCount: Count,
    }),
  })
  .meta({ id: 'WorkProductRef' });

export const FeedbackEvent = z
  .object({
    id: Id,
    timestamp: Timestamp,
    sessionId: Name,
    modalType: Name.min(1),
    modalVersion: Name,
    taskId: Id.optional().meta({ description: 'The task that it was given on.' }),
    workProduct: WorkProductRef,
    pipelineId: Id.nullable(),
    pipelineStage: PipelineStage.nullable(),
    mcpServerType: Name.optional(),
    feedback: FeedbackPayload,
    meta: ModalMetrics.extend(EnrichedMeta.shape),
  })
  .meta({ id: 'FeedbackEvent' });
export type FeedbackEvent = z.infer<typeof FeedbackEvent>;

export const NewFeedback = FeedbackEvent.omit({ taskId: true })
  .extend({
    id: Id.optional().meta({ description: 'Sending the same event again changes nothing.' }),
    timestamp: Moment.optional(),
    pipelineId: Id.nullish(),
    pipelineStage: PipelineStage.nullish(),
    meta: ModalMetrics.extend(EnrichedMeta.partial().shape),
  })
  .meta({ id: 'NewFeedback' });
export type NewFeedback = z.infer<typeof NewFeedback>;

/** What counts of a `factory_modal_response`. What it says it is about is not read. */
export const ModalResponse = z
  .object({
    modalType: Name.min(1),
    modalVersion: Name,
    responseTimeMs: Count.optional(),
    feedback: FeedbackPayload,
    meta: ModalMetrics,
  })
  .meta({ id: 'ModalResponse' });
export type ModalResponse = z.infer<typeof ModalResponse>;

export const FeedbackQuery = PageQuery.extend({
  pipelineId: Id.optional(),
  modalType: Name.optional(),
  since: Moment.optional(),
  decision: Verdict.optional(),
  sort: sortBy(['created_at', 'timestamp', 'modal_type', 'decision']),
});
export type FeedbackQuery = z.infer<typeof FeedbackQuery>;
