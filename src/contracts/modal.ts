// Review modals: what each needs, and what it is shown.
import * as z from 'zod';
import { AppPageRequest } from './app.ts';
import { JsonObject } from './common.ts';
import { DiffSummary, TestResults } from './evidence.ts';
import { QualityDimension } from './feedback.ts';
import { MODAL_IDS } from './modal-registry.ts';
import { Priority, Task } from './task.ts';

export const ModalId = z.enum(MODAL_IDS).meta({ id: 'ModalId' });
export type ModalId = z.infer<typeof ModalId>;

export const ModalUseCase = z.enum([
  'binary_decision',
  'batch_review',
  'multi_dimensional',
  'comparison',
  'subjective',
  'high_stakes',
  'annotation',
  'estimation',
  'triage',
  'retrospective',
  'verification',
]);

const ModalContextField = z.enum([
  'pipeline_id',
  'pipeline_name',
  'item_id',
  'item_name',
  'deliverable_preview',
  'deliverable_content',
  'test_results',
  'diff_summary',
  'metrics',
  'items_batch',
  'content_before',
  'content_after',
  'checklist_items',
  'estimation_question',
  'persona',
  'dimensions',
]);
export type ModalContextField = z.infer<typeof ModalContextField>;

export const FeedbackType = z.enum([
  'decision',
  'scores',
  'freeText',
  'comparison',
  'annotations',
  'confidence',
  'estimation',
  'batchDecisions',
  'retrospective',
  'ranking',
  'checklist',
  'temperature',
  'custom',
]);

export const ModalRegistration = z
  .object({
    id: ModalId,
    name: z.string(),
    description: z.string(),
    version: z.string(),
    suitableFor: z.array(ModalUseCase),
    requiredContext: z.array(ModalContextField),
    optionalContext: z.array(ModalContextField),
    outputSchema: z.object({
      feedbackTypes: z.array(FeedbackType),
      capturesMetrics: z.array(z.string()),
    }),
    display: z.object({
      preferredType: z.enum(['inline', 'sidecar']),
      minWidth: z.number(),
      minHeight: z.number(),
      supportsDarkMode: z.boolean(),
      supportsMobile: z.boolean(),
    }),
  })
  .meta({ id: 'ModalRegistration' });
export type ModalRegistration = z.infer<typeof ModalRegistration>;

/** An `outline` has headings at the margin, and their lines indented. */
const TextFormat = z.enum(['command', 'diff', 'code', 'outline', 'text']);
export type TextFormat = z.infer<typeof TextFormat>;

const ModalItem = z.object({
  id: z.string(),
  name: z.string(),
  preview: z.string(),
  content: z.string().optional(),
  metadata: z
    .object({
      /** Who asks, or a tool's route. */
      source: z.string(),
      format: TextFormat,
      badge: z.string(),
      priority: Priority,
      isOverdue: z.boolean(),
      /** The answers that it cannot get along with others. */
      refuses: z.array(z.enum(['approve', 'reject'])),
    })
    .partial()
    .optional(),
});
export type ModalItem = z.infer<typeof ModalItem>;

const ModalDimension = z.object({
  id: QualityDimension,
  name: z.string(),
  description: z.string().optional(),
  weight: z.number(),
});
export type ModalDimension = z.infer<typeof ModalDimension>;

const ChecklistItem = z.object({
  id: z.string(),
  label: z.string(),
  description: z.string().optional(),
  /** What the factory's own checks found. */
  aiAssessment: z.string().optional(),
  aiPasses: z.boolean().optional(),
});
export type ChecklistItem = z.infer<typeof ChecklistItem>;

const ModalPersona = z.object({
  name: z.string(),
  role: z.string(),
  context: z.string(),
  avatarEmoji: z.string().optional(),
});

const ReviewDocument = z.object({
  name: z.string(),
  format: TextFormat,
  text: z.string(),
  /** The file that it is, or that it changes. */
  path: z.string().optional(),
  /** How many characters of its end are left out. */
  cut: z.number().optional(),
});
export type ReviewDocument = z.infer<typeof ReviewDocument>;

const Choice = z.object({ label: z.string(), effect: z.string() });

/** What our own modals are told beyond the contract's fields. */
const ReviewDetails = z.object({
  asker: z.string(),
  facts: z.array(z.string()),
  warnings: z.array(z.string()),
  documents: z.array(ReviewDocument),
  /** The verdicts that the task can get here. */
  choices: z.object({ approved: Choice, needs_work: Choice, rejected: Choice }).partial(),
  /** Why it cannot be approved here, if it cannot. */
  approvedElsewhere: z.string().optional(),
  isGate: z.boolean(),
  /** The names of `contentBefore` and `contentAfter`. */
  sides: z.tuple([z.string(), z.string()]).optional(),
  /** How many items there are, of which `items` has the first. */
  itemCount: z.number().optional(),
});
export type ReviewDetails = z.infer<typeof ReviewDetails>;

/** `window.__FACTORY_CONTEXT__`. A page that a tool result embeds gets the ids and a preview. */
export const FactoryModalContext = z.object({
  modalType: z.string(),
  modalVersion: z.string(),
  sessionId: z.string(),
  pipelineId: z.string(),
  pipelineName: z.string(),
  itemId: z.string(),
  itemName: z.string(),
  deliverablePreview: z.string().optional(),
  deliverableContent: z.string().optional(),
  contentBefore: z.string().optional(),
  contentAfter: z.string().optional(),
  testResults: TestResults.optional(),
  diffSummary: DiffSummary.optional(),
  metrics: JsonObject.optional(),
  items: z.array(ModalItem).optional(),
  dimensions: z.array(ModalDimension).optional(),
  checklistItems: z.array(ChecklistItem).optional(),
  estimationQuestion: z.string().optional(),
  persona: ModalPersona.optional(),
  timerSeconds: z.number().optional(),
  theme: z.enum(['dark', 'light']),
  accentColor: z.string(),
  review: ReviewDetails.optional(),
});
export type FactoryModalContext = z.infer<typeof FactoryModalContext>;

/** A host that speaks MCP Apps gives the theme itself. */
export type ReviewContext = Omit<FactoryModalContext, 'theme' | 'accentColor'> & {
  review: ReviewDetails;
};

/** `custom` of a modal that answers several items, each by its id. */
export const BatchExtras = z
  .object({
    reasons: z.record(z.string(), z.string().max(20_000)),
    deferred: z.array(z.string()).max(1000),
    priorities: z.record(z.string(), Priority),
  })
  .partial();
export type BatchExtras = z.infer<typeof BatchExtras>;

export const ModalOffer = z
  .object({
    suggested: ModalId.meta({ description: "The one that the task's kind and stakes pick." }),
    modals: z.array(ModalRegistration).meta({ description: 'Those whose context exists.' }),
  })
  .meta({ id: 'ModalOffer' });
export type ModalOffer = z.infer<typeof ModalOffer>;

export const ModalPageRequest = AppPageRequest.omit({ block: true }).extend({
  modalType: ModalId.optional(),
});
export type ModalPageRequest = z.infer<typeof ModalPageRequest>;

export const ModalPage = ModalOffer.extend({
  modalType: ModalId,
  url: z.string().meta({ description: 'It can be loaded once, within five minutes.' }),
}).meta({ id: 'ModalPage' });
export type ModalPage = z.infer<typeof ModalPage>;

export const ReviewOutcome = z
  .object({
    summary: z.string(),
    answered: z.array(Task),
    missed: z.array(z.string()).meta({ description: "A batch's tasks that had closed before." }),
  })
  .meta({ id: 'ReviewOutcome' });
export type ReviewOutcome = z.infer<typeof ReviewOutcome>;
