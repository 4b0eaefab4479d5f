// The fourteen modals. Their pages read this too, so it needs no zod.
import type { ModalId, ModalRegistration } from './modal.ts';

type Entry = Pick<ModalRegistration, 'name' | 'description' | 'suitableFor'> & {
  needs: ModalRegistration['requiredContext'];
  gives: ModalRegistration['outputSchema']['feedbackTypes'];
  wantsRoom?: true;
};

export const MODAL_IDS = [
  'traffic-light',
  'swipe-deck',
  'speed-round',
  'report-card',
  'side-by-side',
  'thermometer',
  'voice-of-customer',
  'confidence-meter',
  'spotlight',
  'priority-poker',
  'ranking-arena',
  'mission-control',
  'start-stop-continue',
  'checklist-ceremony',
] as const;

const ENTRIES: Record<ModalId, Entry> = {
  'traffic-light': {
    name: 'Traffic light',
    description: 'Go, not yet or stop, in one press',
    suitableFor: ['binary_decision'],
    needs: [],
    gives: [],
  },
  'swipe-deck': {
    name: 'Swipe deck',
    description: "A build's tools, or the open tasks, a card at a time",
    suitableFor: ['batch_review', 'binary_decision'],
    needs: ['items_batch'],
    gives: ['batchDecisions', 'custom'],
  },
  'speed-round': {
    name: 'Speed round',
    description: 'The open tasks, against a clock',
    suitableFor: ['batch_review'],
    needs: ['items_batch'],
    gives: ['batchDecisions', 'custom'],
  },
  'report-card': {
    name: 'Report card',
    description: 'A score from 1 to 10 for each quality',
    suitableFor: ['multi_dimensional'],
    needs: ['dimensions'],
    gives: ['scores'],
  },
  'side-by-side': {
    name: 'Side by side',
    description: 'Before and after, and which is better',
    suitableFor: ['comparison'],
    needs: ['content_before', 'content_after'],
    gives: ['comparison'],
    wantsRoom: true,
  },
  thermometer: {
    name: 'Thermometer',
    description: 'Your first reaction, and what drove it',
    suitableFor: ['subjective'],
    needs: [],
    gives: ['temperature'],
  },
  'voice-of-customer': {
    name: 'Voice of the customer',
    description: 'How it feels to the one who will use it',
    suitableFor: ['subjective'],
    needs: ['persona'],
    gives: ['freeText', 'scores'],
  },
  'confidence-meter': {
    name: 'Confidence meter',
    description: 'How sure you are, when much is at stake',
    suitableFor: ['high_stakes'],
    needs: [],
    gives: ['confidence'],
  },
  spotlight: {
    name: 'Spotlight',
    description: 'Notes on single lines',
    suitableFor: ['annotation'],
    needs: ['deliverable_content'],
    gives: ['annotations'],
    wantsRoom: true,
  },
  'priority-poker': {
    name: 'Priority poker',
    description: 'A card for how much work is left',
    suitableFor: ['estimation'],
    needs: ['estimation_question'],
    gives: ['estimation'],
  },
  'ranking-arena': {
    name: 'Ranking arena',
    description: 'Tools or tasks, from most to least important',
    suitableFor: ['comparison', 'triage'],
    needs: ['items_batch'],
    gives: ['ranking'],
  },
  'mission-control': {
    name: 'Mission control',
    description: 'Everything that waits, on one screen',
    suitableFor: ['triage', 'batch_review'],
    needs: ['items_batch'],
    gives: ['batchDecisions', 'custom'],
    wantsRoom: true,
  },
  'start-stop-continue': {
    name: 'Start, stop, continue',
    description: 'What to do differently next time',
    suitableFor: ['retrospective'],
    needs: [],
    gives: ['retrospective'],
  },
  'checklist-ceremony': {
    name: 'Checklist',
    description: 'Each point confirmed, with your lessons',
    suitableFor: ['verification', 'high_stakes'],
    needs: ['checklist_items'],
    gives: ['checklist'],
  },
};

const METRICS = [
  'response_time',
  'first_interaction',
  'fields_modified',
  'scroll_depth',
  'revisits',
  'interactions',
  'hover_journey',
  'hesitation_points',
];

export function registrationOf(id: ModalId): ModalRegistration {
  const { needs, gives, wantsRoom, ...described } = ENTRIES[id];
  const optional = ['deliverable_preview', 'deliverable_content', 'test_results'] as const;
  return {
    id,
    ...described,
    version: '1.0.0',
    requiredContext: ['item_id', 'item_name', ...needs],
    optionalContext: optional.filter((field) => !needs.includes(field)),
    outputSchema: { feedbackTypes: ['decision', ...gives], capturesMetrics: METRICS },
    display: {
      preferredType: wantsRoom ? 'sidecar' : 'inline',
      minWidth: 280,
      minHeight: 360,
      supportsDarkMode: true,
      supportsMobile: true,
    },
  };
}
